package org.pnmimo.spark;

import java.util.List;
import org.pnmimo.cli.Main;
import org.pnmimo.cli.SimulateCommand;
import picocli.CommandLine;

/** The class for {@code spark-submit}. It takes the flags of {@code pnmimo simulate}. */
public final class Simulate {
    private Simulate() {}

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        List<String> all = List.of(args);
        List<String> flags = !all.isEmpty() && all.getFirst().equals("simulate") ? all.subList(1, all.size()) : all;
        CommandLine command = new CommandLine(new SimulateCommand(new SparkEngine(flags)));
        command.getCommandSpec().mixinStandardHelpOptions(true);
        int code = Main.configure(command).execute(flags.toArray(String[]::new));
        // A cluster manager takes an exit, even with 0, for a failure of the driver.
        if (code != 0) {
            System.exit(code);
        }
    }
}
