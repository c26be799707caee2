package org.pnmimo.cli;

import picocli.CommandLine.Command;

@Command(name = "likelihood", description = "Not implemented yet.")
final class LikelihoodCommand {}
