package org.pnmimo.cli;

import picocli.CommandLine.Command;

@Command(name = "bench", description = "Not implemented yet.")
final class BenchCommand {}
