package org.pnmimo.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import picocli.CommandLine;

/** What any command did when run in this JVM. */
record CommandRun(int code, String out, String err) {
    static CommandRun of(Object... words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        CommandLine pnmimo = Main.commandLine();
        pnmimo.setOut(new PrintWriter(out)).setErr(new PrintWriter(err));
        int code = pnmimo.execute(Stream.of(words).map(Object::toString).toArray(String[]::new));
        return new CommandRun(code, out.toString(), err.toString());
    }
}
