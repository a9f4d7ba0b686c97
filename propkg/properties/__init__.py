"""The property models, a subject a folder, and how the one that a package asks for is found."""
