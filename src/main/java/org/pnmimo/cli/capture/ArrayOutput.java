package org.pnmimo.cli.capture;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;
import org.pnmimo.check.Tally;
import org.pnmimo.cli.shared.StandardOutput;
import org.pnmimo.io.output.ResultArrays;
import org.pnmimo.io.results.Table;
import org.pnmimo.io.results.TableFormat;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say where a result for each vector goes, and how the summary is printed. */
public final class ArrayOutput {
    private static final int SUMMARY_VERSION = 1;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command = CommandSpec.create();

    @Option(names = "--out", paramLabel = "FILE", description = "Write the results to a .npz, .mat, .h5 or .csv file.")
    public @Nullable Path file;

    @Option(names = "--format", paramLabel = "NAME", description = "Of what is printed: table (default), csv or json.")
    private TableFormat format = TableFormat.TABLE;

    /** Refuses an output that cannot be written, or that is an input. Call it before the work. */
    public void check(List<Path> inputs) throws IOException {
        if (file != null) {
            ResultArrays.requireWritable(file, inputs);
        }
    }

    /** Whether the summary is for a program, and so may be wide. */
    public boolean isForPrograms() {
        return format != TableFormat.TABLE;
    }

    /** Writes the file and prints the summary. With no file, it prints any rows, and the summary is then a message. */
    public void finish(@Nullable ResultArrays<?> results, SequencedMap<String, @Nullable Object> summary)
            throws IOException {
        if (results == null) {
            print(table(summary));
        } else if (file == null) {
            print(results.table());
            PrintWriter err = command.commandLine().getErr();
            err.print(TableFormat.TABLE.render(table(summary), Map.of()));
            err.flush();
        } else {
            results.commit();
            print(table(summary));
        }
    }

    /** Ends the command as bad input if any vector is invalid. Call it once all rows are out. */
    public static void requireValid(Tally invalid, long vectors) {
        if (invalid.count() > 0) {
            throw new IllegalArgumentException(
                    "invalid input in " + invalid.describe(vectors)
                            + ": not finite, too large to compute with, or with a negative variance. The other vectors are not affected");
        }
    }

    private void print(Table table) throws IOException {
        StandardOutput.print(command, format.render(table, Map.of("format_version", SUMMARY_VERSION)));
    }

    private static Table table(SequencedMap<String, @Nullable Object> row) {
        Table table = new Table(row.keySet().toArray(String[]::new));
        table.add(row.values().toArray());
        return table;
    }
}
