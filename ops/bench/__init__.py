"""The parts of ops/benchmark."""
