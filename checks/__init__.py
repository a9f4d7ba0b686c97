"""Run propkg inside real hosts, and build its wheels. `CONTRIBUTING.md` describes each check."""
