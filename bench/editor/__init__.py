"""The language server on real projects."""
