"""The debugger's tools. They open in a drawer beside a run, and stay out of sight until then."""
