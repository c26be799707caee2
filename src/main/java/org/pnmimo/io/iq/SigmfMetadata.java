package org.pnmimo.io.iq;

import com.google.gson.JsonParseException;
import com.google.gson.stream.JsonReader;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.Encoding;
import org.pnmimo.io.array.Messages;
import org.pnmimo.io.array.Region;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;
import org.pnmimo.io.iq.SigmfFiles.Member;

/** What a {@code .sigmf-meta} file says about where its samples are. The rest, which may be long, is skipped. */
final class SigmfMetadata {
    private final String label;
    private String datatype = "";
    private long channels = 1;
    private long trailingBytes;
    private long firstSample;
    private boolean metadataOnly;
    private @Nullable String dataset;
    private @Nullable String sha512;
    /** The bytes that are no samples, by the index of the sample that follows them. */
    private final TreeMap<Long, Long> headers = new TreeMap<>();
    /** How far {@code core:global_index} is ahead at the start of each segment. Where it is absent, it is not. */
    private final TreeMap<Long, Long> lost = new TreeMap<>();

    SigmfMetadata(Member file) throws IOException {
        label = file.label();
        SigmfJson.read(file, (name, json) -> {
            switch (name) {
                case "global" -> SigmfJson.object(json, this::readGlobal);
                case "captures" -> SigmfJson.array(json, this::readSegment);
                default -> json.skipValue();
            }
        });
    }

    /** Whether it says that it comes without samples. Where they are there all the same, that counts for nothing. */
    boolean isAlone() {
        return metadataOnly;
    }

    /** The name of the data file, where it is not the usual one. */
    Optional<String> dataset() {
        return Optional.ofNullable(dataset);
    }

    /** The samples of a data file: a list for one channel, and else of shape (samples, channels). */
    StoredArray array(Member file, Resources resources) {
        long size = file.size();
        Encoding encoding = SampleType.named(datatype)
                .orElseThrow(() -> new IllegalArgumentException(label + " must have a core:datatype such as cf32_le or"
                        + " ci16_le, found '" + Messages.printable(datatype) + "'"));
        long frame = channels * encoding.bytes();
        long bytes = size - trailingBytes;
        for (long header : headers.values()) {
            bytes = Math.max(bytes, -1) - header;
        }
        if (bytes < 0 || bytes % frame != 0 || (!headers.isEmpty() && headers.lastKey() - origin() > bytes / frame)) {
            throw new IllegalArgumentException("the data of " + label + " are truncated: " + size
                    + " bytes do not hold whole samples of " + channels + " channels of " + datatype);
        }
        long samples = bytes / frame;
        long[] shape = channels == 1 ? new long[] {samples} : new long[] {samples, channels};
        return new StoredArray(label, shape, channels == 1 ? Form.RAW : Form.ROW_MAJOR, encoding, () -> {
                    Region data = file.content().load();
                    if (sha512 != null && !SigmfJson.hasHash(data, file, sha512, resources.reporter())) {
                        throw new IllegalArgumentException(
                                "the data of " + label + " are damaged: their checksum is wrong");
                    }
                    return headers.isEmpty() ? data : withoutHeaders(data, samples, frame, resources.scratch());
                })
                .brokenAt(jumps(samples));
    }

    /** The elements before which samples were lost. */
    private long[] jumps(long samples) {
        return lost.keySet().stream()
                .skip(1)
                .filter(start ->
                        !Objects.equals(lost.get(start), lost.lowerEntry(start).getValue()))
                .mapToLong(start -> start - origin())
                .filter(sample -> sample < samples)
                .map(sample -> sample * channels)
                .toArray();
    }

    /** Indices count from {@code core:offset}, unless the first segment shows that they count from 0 all the same. */
    private long origin() {
        return lost.isEmpty() || lost.firstKey() >= firstSample ? firstSample : 0;
    }

    private Region withoutHeaders(Region data, long samples, long frame, Region target) throws IOException {
        TreeMap<Long, Long> stops = new TreeMap<>(headers);
        stops.putIfAbsent(origin() + samples, 0L);
        long skipped = 0;
        long[] written = {0};
        for (Map.Entry<Long, Long> stop : stops.entrySet()) {
            data.skip(written[0] + skipped).forEachBlock((stop.getKey() - origin()) * frame - written[0], block -> {
                long at = written[0];
                written[0] += block.remaining();
                target.write(at, block);
            });
            skipped += stop.getValue();
        }
        return target;
    }

    private void readGlobal(String name, JsonReader json) throws IOException {
        switch (name) {
            case "core:datatype" -> datatype = json.nextString();
            case "core:num_channels" -> channels = count(json, 1, Integer.MAX_VALUE);
            case "core:trailing_bytes" -> trailingBytes = count(json, 0, Long.MAX_VALUE / 2);
            case "core:offset" -> firstSample = count(json, 0, Long.MAX_VALUE / 2);
            case "core:metadata_only" -> metadataOnly = json.nextBoolean();
            case "core:dataset" -> dataset = json.nextString();
            case "core:sha512" -> sha512 = json.nextString();
            case "core:extensions" -> SigmfJson.requireKnownExtensions(json, label);
            default -> json.skipValue();
        }
    }

    private void readSegment(JsonReader json) throws IOException {
        long start = 0;
        long header = 0;
        long global = -1;
        for (json.beginObject(); json.hasNext(); ) {
            switch (json.nextName()) {
                case "core:sample_start" -> start = count(json, 0, Long.MAX_VALUE / 2);
                case "core:global_index" -> global = count(json, 0, Long.MAX_VALUE);
                case "core:header_bytes" -> header = count(json, 0, Integer.MAX_VALUE);
                default -> json.skipValue();
            }
        }
        json.endObject();
        lost.put(start, global < 0 ? 0 : global - start);
        if (header > 0) {
            headers.merge(start, header, Long::sum);
        }
    }

    private static long count(JsonReader json, long least, long most) throws IOException {
        long value = json.nextLong();
        if (value < least || value > most) {
            throw new JsonParseException("out of range: " + value);
        }
        return value;
    }
}
