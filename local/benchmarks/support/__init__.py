"""What the benchmarks share: measuring, made-up inputs, and the peers."""
