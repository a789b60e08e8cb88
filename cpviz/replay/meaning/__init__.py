"""What a step means, as a typed record that can say itself in a sentence. Begin with `step.py`."""
