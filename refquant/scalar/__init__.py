"""Scalar quantization: one number at a time. Start with `quantizer`, then `source`."""
