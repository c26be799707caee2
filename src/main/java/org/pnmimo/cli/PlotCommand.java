package org.pnmimo.cli;

import picocli.CommandLine.Command;

@Command(name = "plot", description = "Not implemented yet.")
final class PlotCommand {}
