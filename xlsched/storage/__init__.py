"""Every file that xlsched reads from a folder or writes into one. Only `outputs.py` replaces a file."""
