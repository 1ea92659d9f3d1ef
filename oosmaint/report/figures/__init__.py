"""The charts as PNG and PDF files."""
