"""Wavelet methods on arrays: time or frequency along the last axis, leading axes a batch."""
