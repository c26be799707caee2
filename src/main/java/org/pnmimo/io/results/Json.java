package org.pnmimo.io.results;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;

/** What our stored JSON formats share: each opens with its name and its version. */
final class Json {
    static final Gson GSON = new GsonBuilder()
            .setStrictness(Strictness.STRICT)
            .setPrettyPrinting()
            .serializeNulls()
            .disableHtmlEscaping()
            .create();

    private static final long MAX_BYTES = 64 << 20;

    private Json() {}

    /** Reads a file of the given format, and turns any fault in it into one message. */
    static <T> T read(Path file, String format, int version, Function<JsonObject, T> reader) throws IOException {
        if (Files.isDirectory(file) || Files.size(file) > MAX_BYTES) {
            throw new IllegalArgumentException(file + " is not a " + format + " file");
        }
        String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        String damaged = file + " is damaged, or is not a " + format + " file";
        try {
            if (!(GSON.fromJson(text, JsonElement.class) instanceof JsonObject root)
                    || !new JsonPrimitive(format).equals(root.get("format"))) {
                throw new IllegalArgumentException(damaged);
            }
            int found = field(root, "format_version").getAsInt();
            if (found != version) {
                throw new IllegalArgumentException(
                        file + " has format version " + found + ", and this release reads version " + version);
            }
            return reader.apply(root);
        } catch (JsonParseException | IllegalStateException | UnsupportedOperationException | NumberFormatException e) {
            throw new IllegalArgumentException(damaged, e);
        }
    }

    static JsonElement field(JsonElement object, String name) {
        JsonElement value = object.getAsJsonObject().get(name);
        if (value == null) {
            throw new JsonParseException("no field " + name);
        }
        return value;
    }
}
