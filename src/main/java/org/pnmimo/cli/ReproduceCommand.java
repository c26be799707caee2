package org.pnmimo.cli;

import picocli.CommandLine.Command;

@Command(name = "reproduce", description = "Not implemented yet.")
final class ReproduceCommand {}
