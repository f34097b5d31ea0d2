"""thermo's ``Chemical``, ``Mixture`` and ``Stream``, with their whole state on the reference equation."""
