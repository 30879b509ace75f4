"""Lower bounds: values that no plan can beat."""
