"""The reference cubic: Peng-Robinson, corrected until each compound meets its reference equation."""
