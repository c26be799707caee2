package org.pnmimo;

import java.util.List;
import java.util.regex.Pattern;

/** Picks pieces out of a text. */
public final class Matches {
    private Matches() {}

    /** The first group of every match. */
    public static List<String> all(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
