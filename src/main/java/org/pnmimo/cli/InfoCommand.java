package org.pnmimo.cli;

import picocli.CommandLine.Command;

@Command(name = "info", description = "Not implemented yet.")
final class InfoCommand {}
