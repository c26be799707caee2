package org.pnmimo.io.iq;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pnmimo.io.array.DoubleSink;
import org.pnmimo.io.array.ItemReader;
import org.pnmimo.io.array.Region;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;
import org.pnmimo.io.array.Strides;
import org.pnmimo.io.iq.SigmfFiles.Member;

/** A {@code .sigmf-collection}: recordings that were made side by side, whose channels are antennas in their order. */
final class SigmfCollection {
    private static final int BLOCK_SAMPLES = 1024;

    /** A recording, and the SHA-512 of its metadata; that is empty if the collection gives none. */
    record Stream(String name, String hash) {}

    private final String label;
    private final List<Stream> streams = new ArrayList<>();

    SigmfCollection(Member file) throws IOException {
        label = file.label();
        SigmfJson.read(file, (name, json) -> {
            if (name.equals("collection")) {
                SigmfJson.object(json, this::readField);
            } else {
                json.skipValue();
            }
        });
        if (streams.isEmpty() || streams.size() > Sizes.MAX_RECEIVE_ANTENNAS) {
            throw new IllegalArgumentException(label + " must list 1 to " + Sizes.MAX_RECEIVE_ANTENNAS
                    + " recordings in core:streams, found " + streams.size());
        }
    }

    List<Stream> streams() {
        return streams;
    }

    /** The recordings as one array of shape (samples, channels). */
    StoredArray join(List<StoredArray> recordings, Resources resources) {
        StoredArray first = recordings.getFirst();
        if (recordings.size() == 1) {
            return first;
        }
        long samples = first.shape()[0];
        for (StoredArray other : recordings) {
            if (other.shape()[0] != samples || !Arrays.equals(gaps(other), gaps(first))) {
                throw new IllegalArgumentException("the recordings of " + label + " must have the same length and the"
                        + " same jumps in core:global_index, but " + first + " has " + samples + " samples and "
                        + gaps(first).length + " jumps, and " + other + " has " + other.shape()[0] + " and "
                        + gaps(other).length);
            }
        }
        long channels = recordings.stream().mapToLong(SigmfCollection::channels).sum();
        new Sizes(samples, channels, 1).requireWithinLimits(label);
        return new StoredArray(
                        label,
                        new long[] {samples, channels},
                        Form.ROW_MAJOR,
                        DoubleSink.encoding(true),
                        () -> interleave(recordings, samples, resources))
                .brokenAt(Arrays.stream(gaps(first)).map(gap -> gap * channels).toArray());
    }

    private Region interleave(List<StoredArray> recordings, long samples, Resources resources) throws IOException {
        DoubleSink sink = new DoubleSink(resources);
        double[][] blocks = new double[recordings.size()][];
        Arrays.setAll(blocks, k -> new double[2 * BLOCK_SAMPLES * (int) channels(recordings.get(k))]);
        for (long done = 0; done < samples; done += BLOCK_SAMPLES) {
            int count = (int) Math.min(BLOCK_SAMPLES, samples - done);
            for (int k = 0; k < blocks.length; k++) {
                StoredArray recording = recordings.get(k);
                Strides axes = recording.strides();
                new ItemReader(recording, axes.range(0, 1), axes.range(1, axes.rank()))
                        .read(done, count, true, blocks[k]);
            }
            for (int sample = 0; sample < count; sample++) {
                for (double[] block : blocks) {
                    int width = block.length / BLOCK_SAMPLES;
                    for (int at = sample * width; at < (sample + 1) * width; at++) {
                        sink.put(block[at]);
                    }
                }
            }
            resources.reporter().reading(label, done + count, samples);
        }
        return sink.flush();
    }

    private static long channels(StoredArray recording) {
        return recording.shape().length == 1 ? 1 : recording.shape()[1];
    }

    private static long[] gaps(StoredArray recording) {
        return Arrays.stream(recording.breaks())
                .map(element -> element / channels(recording))
                .toArray();
    }

    private void readField(String name, JsonReader json) throws IOException {
        switch (name) {
            case "core:streams" -> SigmfJson.array(json, _ -> streams.add(stream(JsonParser.parseReader(json))));
            case "core:extensions" -> SigmfJson.requireKnownExtensions(json, label);
            default -> json.skipValue();
        }
    }

    /** An object, or the older pair of a name and a hash. */
    private static Stream stream(JsonElement entry) {
        if (entry.isJsonArray() && entry.getAsJsonArray().size() == 2) {
            return new Stream(
                    entry.getAsJsonArray().get(0).getAsString(),
                    entry.getAsJsonArray().get(1).getAsString());
        }
        JsonElement name = entry.getAsJsonObject().get("name");
        JsonElement hash = entry.getAsJsonObject().get("hash");
        if (name == null) {
            throw new JsonParseException("a stream has no name");
        }
        return new Stream(name.getAsString(), hash == null ? "" : hash.getAsString());
    }
}
