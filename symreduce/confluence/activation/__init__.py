"""The paper's tools: activation graphs, blocks and Algorithm D."""
