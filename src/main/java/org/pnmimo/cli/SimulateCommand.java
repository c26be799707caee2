package org.pnmimo.cli;

import picocli.CommandLine.Command;

@Command(name = "simulate", description = "Not implemented yet.")
final class SimulateCommand {}
