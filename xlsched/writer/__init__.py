"""Results as workbooks and JSON, and templates."""
