package org.pnmimo.io;

import java.nio.file.Path;
import java.util.concurrent.Callable;

/** Turns what is wrong with a file into one line. */
final class Messages {
    private static final int MAX_QUOTED = 120;

    private Messages() {}

    /** Text from a file, made short and safe for a terminal. */
    static String printable(String text) {
        String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
        return shown.replaceAll("\\p{C}", "?");
    }

    static String label(String name, Path file) {
        return printable(name) + " in " + file;
    }

    /** Runs a library's parser, which may answer a damaged file with any exception, or believe an absurd length. */
    static <T> T parsing(Object source, Callable<T> parser) {
        try {
            return parser.call();
        } catch (Exception | StackOverflowError | OutOfMemoryError failure) {
            throw damaged(source, failure);
        }
    }

    static IllegalArgumentException damaged(Object source, Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String reason = cause.getMessage() == null ? "" : " (" + printable(cause.getMessage()) + ")";
        return new IllegalArgumentException(source + " is truncated or damaged" + reason, failure);
    }
}
