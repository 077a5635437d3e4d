"""The check on parameters that the models share."""

from dataclasses import fields
from typing import Any

import numpy as np


def require_positive(model: Any, *, or_zero: tuple[str, ...] = ()) -> None:
    """Every field must be finite and positive; those in `or_zero` may also be zero."""
    for name in (field.name for field in fields(model)):
        value = getattr(model, name)
        if isinstance(value, float | int) and 0 < value < 1e300:  # Sweeps make thousands of models.
            continue
        value = np.asarray(value, dtype=float)
        allowed = np.isfinite(value) & (value >= 0 if name in or_zero else value > 0)
        if not allowed.all():
            need = "zero or more" if name in or_zero else "positive"
            raise ValueError(f"{name} must be {need}, but it is {value[~allowed].flat[0]:g}.")
        if value.ndim:
            object.__setattr__(model, name, value)
