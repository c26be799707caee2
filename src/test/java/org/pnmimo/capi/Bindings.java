package org.pnmimo.capi;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.pnmimo.CHeader;

/** Prints a C header's constants and structs as Java and as Python. */
final class Bindings {
    static final String COMMAND = "mvn test -Dtest=BindingsTest -Dpnmimo.bindings.update";

    private Bindings() {}

    static String java(CHeader header) {
        StringBuilder out = new StringBuilder("""
                package org.pnmimo.capi;

                /**
                 * The constants of libpnmimo's headers, and the fields of their structs. Do not edit it: change the header, and run
                 * {@code %s}.
                 */
                final class Header {
                """.formatted(COMMAND));
        for (String constant : header.constants()) {
            out.append("    static final int %s;\n".formatted(constant.replace("PNMIMO_", "")));
        }
        out.append("\n    private Header() {}\n");
        for (String struct : header.structs()) {
            out.append(header.fields(struct).stream()
                    .map(field -> "        " + Field.of(field).name().toUpperCase(Locale.ROOT))
                    .collect(Collectors.joining(",\n", "\n    enum " + className(struct) + " {\n", "\n    }\n")));
        }
        return out + "}\n";
    }

    static String python(CHeader header) {
        StringBuilder out = new StringBuilder("""
                \"""The constants and structs of pnmimo.h. Do not edit this: change the header, and run

                    %s
                \"""

                from ctypes import Structure, c_char_p, c_double, c_int64, c_size_t, c_void_p

                """.formatted(COMMAND));
        for (String constant : header.constants()) {
            out.append(constant.replace("PNMIMO_", "")).append('\n');
        }
        for (String struct : header.structs()) {
            out.append("\n\nclass %s(Structure):\n    _fields_ = [\n".formatted(className(struct)));
            header.fields(struct).stream()
                    .map(Field::of)
                    .forEach(field -> out.append("        (\"%s\", %s),\n".formatted(field.name(), field.ctype())));
            out.append("    ]\n");
        }
        return out.toString();
    }

    private static String className(String struct) {
        return Arrays.stream(struct.replace("pnmimo_", "").split("_"))
                .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                .collect(Collectors.joining());
    }

    private record Field(String name, String ctype) {
        static Field of(String declaration) {
            String name = declaration.replaceAll(".*\\W", "");
            String type = declaration
                    .substring(0, declaration.length() - name.length())
                    .strip();
            return new Field(
                    name,
                    switch (type) {
                        case "size_t" -> "c_size_t";
                        case "int64_t" -> "c_int64";
                        case "double" -> "c_double";
                        case "const char *" -> "c_char_p";
                        default -> {
                            if (!type.matches("[\\w ]+ \\*")) {
                                throw new IllegalArgumentException(
                                        "Java reads every field as eight bytes, found " + declaration);
                            }
                            yield "c_void_p";
                        }
                    });
        }
    }
}
