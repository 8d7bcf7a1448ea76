"""From a group on Boolean literals to the constraints that are worth posting."""
