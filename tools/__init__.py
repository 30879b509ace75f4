"""Makes the files that are generated: templates, samples, the reference page and the picture."""
