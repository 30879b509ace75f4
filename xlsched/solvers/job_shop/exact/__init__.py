"""Exact methods: CP-SAT for proofs, bounds and the plans that annealing cannot reach; and branch and bound."""
