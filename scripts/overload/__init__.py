"""./dev check-overload: checks that no request can end, fill or stall the proxy. See docs/limits-measured.md."""
