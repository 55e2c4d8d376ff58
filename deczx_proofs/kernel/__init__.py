"""The trusted core: rules as data, one function that applies them, and the certificate checker."""
