"""Speed, memory and plan quality, each beside a peer. See docs/benchmarks.md."""
