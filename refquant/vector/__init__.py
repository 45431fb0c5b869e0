"""Vector quantization: colours and blocks of pixels as points. Start with `nearest`, then `lbg`."""
