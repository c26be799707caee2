package org.pnmimo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The declarations in {@code pnmimo.h}, without comments and with single spaces. */
public record CHeader(String text) {
    public static CHeader read() throws IOException {
        return new CHeader(Files.readString(Path.of("native/include/pnmimo.h"))
                .replaceAll("(?s)/\\*.*?\\*/|(?m-s)^#.*", "")
                .replaceAll("\\s+", " "));
    }

    public List<String> functions() {
        return Matches.all("PNMIMO_API ([^;]+);", text);
    }

    public List<String> constants() {
        return Matches.all("(PNMIMO_\\w+ = \\d+)", text);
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
