"""What every compiled kernel builds on. `CONTRIBUTING.md` says how to write one."""
