package org.pnmimo.cli;

import picocli.CommandLine.Command;

@Command(name = "detect", description = "Not implemented yet.")
final class DetectCommand {}
