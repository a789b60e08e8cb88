"""What every figure is made of: shapes, text, colours, a legend, and the viewer's options."""
