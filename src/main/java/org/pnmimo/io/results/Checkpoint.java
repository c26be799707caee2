package org.pnmimo.io.results;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.pnmimo.io.AtomicOutput;
import org.pnmimo.sim.Campaign;
import org.pnmimo.sim.Counts;
import org.pnmimo.sim.Platform;

/** A campaign's counts on disk, held by one run at a time. The file is always replaced whole. */
public final class Checkpoint implements Closeable {
    private static final String FORMAT = "pnmimo-checkpoint";
    private static final int VERSION = 1;

    private final Path file;
    private final JsonObject settings;
    private final FileChannel lock;
    /** The earlier revisions that gave some of the counts, and would now give others. */
    private final SortedSet<Integer> earlierRevisions = new TreeSet<>();

    private Checkpoint(Path file, JsonObject settings, FileChannel lock) {
        this.file = file;
        this.settings = settings;
        this.lock = lock;
    }

    /**
     * Takes hold of a checkpoint, which need not exist yet.
     *
     * @param settings all that the counts depend on
     * @throws IllegalArgumentException if another run holds it
     */
    public static Checkpoint open(Path file, Map<String, ?> settings) throws IOException {
        AtomicOutput.requireWritable(file);
        // A lock on the file itself would be lost at each replacement. The system frees it however the process ends.
        Path lockFile = Path.of(AtomicOutput.resolved(file) + ".lock");
        FileChannel lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (!tryLock(lock)) {
            lock.close();
            throw new IllegalArgumentException("the checkpoint " + file + " is in use by another run");
        }
        return new Checkpoint(file, Json.GSON.toJsonTree(settings, Map.class).getAsJsonObject(), lock);
    }

    /**
     * The saved counts, if the file exists.
     *
     * @throws IllegalArgumentException if it is damaged, or is of other settings
     */
    public Optional<List<Counts>> load() throws IOException {
        return Files.exists(file) ? Optional.of(Json.read(file, FORMAT, VERSION, this::parse)) : Optional.empty();
    }

    /** The revisions that the loaded counts and the coming ones span, in order; empty if all would be the same today. */
    public List<Integer> spannedRevisions() {
        return earlierRevisions.isEmpty()
                ? List.of()
                : Stream.concat(earlierRevisions.stream(), Stream.of(Campaign.revision()))
                        .distinct()
                        .sorted()
                        .toList();
    }

    /** Replaces the saved counts. If that fails, the earlier ones stay. */
    public void save(List<Counts> counts) throws IOException {
        JsonObject root = new JsonObject();
        root.addProperty("format", FORMAT);
        root.addProperty("format_version", VERSION);
        root.addProperty("version", Platform.version());
        root.addProperty("revision", Campaign.revision());
        if (!earlierRevisions.isEmpty()) {
            root.add("revisions", Json.GSON.toJsonTree(spannedRevisions()));
        }
        root.add("settings", settings);
        JsonArray points = new JsonArray();
        counts.forEach(point -> points.add(toJson(point)));
        root.add("counts", points);
        root.addProperty("sha256", Sha256.of(root.toString()));
        AtomicOutput.writeString(file, Json.GSON.toJson(root) + "\n");
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException _) {
            return false;
        }
    }

    private List<Counts> parse(JsonObject root) {
        String checksum = Json.field(root, "sha256").getAsString();
        root.remove("sha256");
        if (!checksum.equals(Sha256.of(root.toString()))) {
            throw new JsonParseException("wrong checksum");
        }
        requireSameSettings(Json.field(root, "settings").getAsJsonObject());
        List<Counts> counts = Json.field(root, "counts").getAsJsonArray().asList().stream()
                .map(Checkpoint::fromJson)
                .toList();
        int revision = Json.field(root, "revision").getAsInt();
        if (counts.stream().anyMatch(point -> point.trials() > 0) && countsOtherwise(revision)) {
            earlierRevisions.add(revision);
        }
        if (root.has("revisions")) {
            root.get("revisions").getAsJsonArray().forEach(each -> earlierRevisions.add(each.getAsInt()));
        }
        return counts;
    }

    /** Revision 2 changed only {@code fan} and the tracker. Of any other revision, nothing is known. */
    private boolean countsOtherwise(int revision) {
        if (revision != 1) {
            return revision != Campaign.revision();
        }
        return settings.has("frame")
                || (settings.has("detectors")
                        && settings.getAsJsonArray("detectors").contains(new JsonPrimitive("fan")));
    }

    private void requireSameSettings(JsonObject saved) {
        Set<String> names = new LinkedHashSet<>(settings.keySet());
        names.addAll(saved.keySet());
        for (String name : names) {
            // As text, since Gson would compare a 64-bit seed as a double.
            String there = saved.has(name) ? saved.get(name).toString() : "not set";
            String here = settings.has(name) ? settings.get(name).toString() : "not set";
            if (!there.equals(here)) {
                throw new IllegalArgumentException("the checkpoint %s is of other settings: %s is %s there, and %s here"
                        .formatted(file, name, there, here));
            }
        }
    }

    private static JsonObject toJson(Counts counts) {
        JsonObject json = new JsonObject();
        json.addProperty("trials", counts.trials());
        json.addProperty("vector_errors", counts.vectorErrors());
        json.addProperty("symbol_errors", counts.symbolErrors());
        json.addProperty("bit_errors", counts.bitErrors());
        json.addProperty("budget", counts.budget());
        json.addProperty("invalid", counts.invalid());
        json.addProperty("information_loss_bits", counts.informationLossBits().toString());
        return json;
    }

    private static Counts fromJson(JsonElement json) {
        return new Counts(
                Json.field(json, "trials").getAsLong(),
                Json.field(json, "vector_errors").getAsLong(),
                Json.field(json, "symbol_errors").getAsLong(),
                Json.field(json, "bit_errors").getAsLong(),
                Json.field(json, "budget").getAsLong(),
                Json.field(json, "invalid").getAsLong(),
                Json.field(json, "information_loss_bits").getAsBigDecimal());
    }
}
