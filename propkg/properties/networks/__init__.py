"""The evaluator that every feed-forward network shares, and the manifest record that holds one."""
