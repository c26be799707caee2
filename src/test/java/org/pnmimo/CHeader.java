package org.pnmimo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The declarations in C headers, without comments and with single spaces. */
public record CHeader(String text) {
    /** The public header, {@code pnmimo.h}. */
    public static CHeader read() throws IOException {
        return read("native/include/pnmimo.h");
    }

    public static CHeader read(String... paths) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String path : paths) {
            text.append(Files.readString(Path.of(path)));
        }
        return new CHeader(
                text.toString().replaceAll("(?s)/\\*.*?\\*/|(?m-s)^#.*", "").replaceAll("\\s+", " "));
    }

    public List<String> functions() {
        return Matches.all("PNMIMO_API ([^;]+);", text);
    }

    /** Each as {@code NAME = 1}. */
    public List<String> constants() {
        return Matches.all("\\b([A-Z]\\w+ = \\d+)", text);
    }

    public List<String> structs() {
        return Matches.all("struct (\\w+) \\{", text);
    }

    /** A struct's fields in order, each with its type. */
    public List<String> fields(String struct) {
        return Matches.all(
                " ([^;]+);",
                Matches.all("struct " + struct + " \\{([^}]+)}", text).getFirst());
    }
}
