"""From a syntax tree to Python closures, and the calls that run them."""
