package org.pnmimo.io.iq;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Set;
import org.pnmimo.io.array.Messages;
import org.pnmimo.io.array.Region;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.iq.SigmfFiles.Member;

/** What the metadata of recordings and of collections share. They may be long, so they are read as a stream. */
final class SigmfJson {
    private static final int MAX_MEGABYTES = 16;
    /** SigMF's own extensions. They describe a recording, and change nothing about how its samples are stored. */
    private static final Set<String> KNOWN_EXTENSIONS =
            Set.of("adsb", "antenna", "capture_details", "signal", "spatial", "traceability", "wifi");

    /** Reads or skips the value that comes next. */
    interface Fields {
        void read(String name, JsonReader json) throws IOException;
    }

    /** Reads the element that comes next. */
    interface Elements {
        void read(JsonReader json) throws IOException;
    }

    private SigmfJson() {}

    static void read(Member file, Fields root) throws IOException {
        if (file.size() > MAX_MEGABYTES << 20) {
            throw new IllegalArgumentException(
                    file.label() + " is too large: SigMF metadata may have " + MAX_MEGABYTES + " MB");
        }
        ByteBuffer text = ByteBuffer.allocate((int) file.size());
        file.content().load().forEachBlock(file.size(), text::put);
        try (JsonReader json =
                new JsonReader(new InputStreamReader(new ByteArrayInputStream(text.array()), StandardCharsets.UTF_8))) {
            // Python writes NaN, as in an annotation, though JSON has none.
            json.setStrictness(Strictness.LENIENT);
            try {
                object(json, root);
            } catch (IOException
                    | IllegalStateException
                    | UnsupportedOperationException
                    | NumberFormatException
                    | JsonParseException failure) {
                throw new IllegalArgumentException(
                        file.label() + " is not SigMF's JSON: it has something unexpected at "
                                + Messages.printable(json.getPreviousPath()),
                        failure);
            }
        }
    }

    static void object(JsonReader json, Fields fields) throws IOException {
        for (json.beginObject(); json.hasNext(); ) {
            fields.read(json.nextName(), json);
        }
        json.endObject();
    }

    static void array(JsonReader json, Elements elements) throws IOException {
        for (json.beginArray(); json.hasNext(); ) {
            elements.read(json);
        }
        json.endArray();
    }

    /** Reads {@code core:extensions}. Before version 1 it was an object, in which none could be required of us. */
    static void requireKnownExtensions(JsonReader json, String label) {
        JsonElement extensions = JsonParser.parseReader(json);
        if (!extensions.isJsonArray()) {
            return;
        }
        for (JsonElement element : extensions.getAsJsonArray()) {
            if (element instanceof JsonObject extension
                    && extension.has("name")
                    && extension.has("optional")
                    && !extension.get("optional").getAsBoolean()
                    && !KNOWN_EXTENSIONS.contains(extension.get("name").getAsString())) {
                throw new IllegalArgumentException(label + " requires the extension "
                        + Messages.printable(extension.get("name").getAsString())
                        + ", which is unsupported; if it does not change how the samples are stored, mark it optional");
            }
        }
    }

    /** Whether some bytes have this SHA-512. */
    static boolean hasHash(Region data, Member file, String sha512, Reporter reporter) throws IOException {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-512");
            long[] done = {0};
            data.forEachBlock(file.size(), block -> {
                done[0] += block.remaining();
                digest.update(block);
                reporter.reading(file.label(), done[0], file.size());
            });
            return HexFormat.of().formatHex(digest.digest()).equalsIgnoreCase(sha512);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JDK has SHA-512", e);
        }
    }
}
