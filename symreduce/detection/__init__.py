"""From a model to its checked group, and from that group to the break that is worth posting."""
