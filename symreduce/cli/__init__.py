"""The command line: arguments in, one library call, output out."""

from symreduce.cli._app import main
