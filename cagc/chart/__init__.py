"""The compiled chart kernels: arrays in, arrays out."""
