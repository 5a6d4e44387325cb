"""Where users' traces in columns become NumPy's traces along the last axis, and back."""

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.kinds import numeric_array


class Traces:
    """An argument that is a vector, or a matrix with traces in columns.

    `data` holds finite doubles, with time along the last axis; for any vector it is 1-D.
    """

    def __init__(self, value: object, name: str = "x") -> None:
        array = np.atleast_1d(numeric_array(value))
        if array.size == 0:
            raise NmrlabError(
                f"{name} is empty. Give a vector, or a matrix with traces in columns."
            )
        if not np.isfinite(array).all():
            raise NmrlabError(f"{name} holds NaN or Inf. Replace those points first.")
        self._is_row = array.ndim == 2 and array.shape[0] == 1
        self._is_column = array.ndim == 2 and array.shape[1] == 1 and not self._is_row
        is_vector = self._is_row or self._is_column
        self.data: Array = array.reshape(-1) if is_vector else np.moveaxis(array, 0, -1)
        self._name = name

    def like(self, result: Array) -> Array:
        """A result with one trace for each of `data`, turned the way the argument was."""
        if self._is_row:
            return result.reshape(1, -1)
        return result.reshape(-1, 1) if self._is_column else np.moveaxis(result, -1, 0)

    def single(self) -> Array:
        """`data`, for a command that takes only one trace."""
        if self.data.ndim != 1:
            raise NmrlabError(
                f"{self._name} must be one trace, not a matrix. Pick a column, as in x(:,1)."
            )
        return self.data
