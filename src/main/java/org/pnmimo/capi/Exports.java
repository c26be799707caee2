package org.pnmimo.capi;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.pnmimo.capi.Memory.ALL;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.pnmimo.capi.Header.Batch;
import org.pnmimo.capi.Header.JavaDetector;
import org.pnmimo.capi.Header.Options;

/** The upcall through which {@code libpnmimo} reaches Java. */
final class Exports {
    /** By the slot of a {@code java_detector}. Looking one up takes no lock. */
    private static final List<@Nullable NativeDetector> DETECTORS = new CopyOnWriteArrayList<>();

    private Exports() {}

    /** Called once, through JNI: writes the upcall's address to a place. */
    static void install(long place, long optionsBytes, long batchBytes) throws ReflectiveOperationException {
        if (optionsBytes != new Struct<>(Options.values()).bytes()
                || batchBytes != new Struct<>(Batch.values()).bytes()) {
            throw new IllegalStateException("the structs of libpnmimo and of its jar differ");
        }
        FunctionDescriptor signature = FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG);
        MethodHandle guarded = MethodHandles.lookup().findStatic(Exports.class, "guarded", signature.toMethodType());
        Memory.write(
                place,
                Linker.nativeLinker()
                        .upcallStub(guarded, signature, Arena.global())
                        .address());
    }

    /** Whatever escapes an upcall ends the process, so everything is caught, errors too. */
    static int guarded(int operation, long handle, long argument, long message) {
        try {
            if (operation == Header.CREATE) {
                create(handle, argument);
            } else {
                perform(operation, (int) Struct.wordAt(handle, JavaDetector.SLOT), argument);
            }
            return Header.OK;
        } catch (Throwable failure) {
            try {
                return report(failure, message);
            } catch (Throwable noRoomForAMessage) {
                ALL.set(JAVA_BYTE, message, (byte) 0);
                return Header.ERROR_MEMORY;
            }
        }
    }

    static int report(Throwable failure, long message) {
        return switch (failure) {
            case IllegalArgumentException _ -> reply(Header.ERROR_ARGUMENT, failure.getMessage(), message);
            case UnsupportedOperationException _ -> reply(Header.ERROR_UNSUPPORTED, failure.getMessage(), message);
            case OutOfMemoryError _ ->
                reply(
                        Header.ERROR_MEMORY,
                        "out of memory: pass smaller batches, or raise -Xmx in PNMIMO_JAVA_OPTS",
                        message);
            default -> reply(Header.ERROR_INTERNAL, failure.toString(), message);
        };
    }

    private static void perform(int operation, int slot, long argument) {
        NativeDetector detector = Objects.requireNonNull(DETECTORS.get(slot), "the detector was destroyed");
        switch (operation) {
            case Header.WARM_UP -> detector.warmUp();
            case Header.DETECT -> detector.detect(detector.batchAt(argument));
            case Header.SCORE -> detector.score(detector.batchAt(argument));
            case Header.TRACK -> detector.track(detector.batchAt(argument));
            case Header.LEARN -> detector.learn(detector.batchAt(argument));
            case Header.FIT -> Memory.write(argument, detector.fit());
            case Header.RECEIVE -> detector.receiver().receive(detector.batchAt(argument));
            case Header.SPECTRUM ->
                Memory.writeReal(argument, 0, detector.receiver().dbcPerHz(Memory.real(argument)));
            case Header.DESTROY -> DETECTORS.set(slot, null);
            default -> throw new IllegalStateException("unknown operation " + operation);
        }
    }

    private static int reply(int result, @Nullable String text, long message) {
        byte[] bytes = String.valueOf(text).getBytes(StandardCharsets.UTF_8);
        int length = Math.min(bytes.length, Header.MESSAGE_BYTES - 1);
        MemorySegment.copy(bytes, 0, ALL, JAVA_BYTE, message, length);
        ALL.set(JAVA_BYTE, message + length, (byte) 0);
        return result;
    }

    private static void create(long handle, long options) {
        NativeDetector detector =
                new NativeDetector(new OptionsReader(new Struct<>(Options.values()).readFrom(options)));
        detector.description().set(JavaDetector.SLOT, register(detector)).writeTo(handle);
    }

    private static synchronized int register(NativeDetector detector) {
        if (!DETECTORS.contains(null)) {
            DETECTORS.add(null);
        }
        int slot = DETECTORS.indexOf(null);
        DETECTORS.set(slot, detector);
        return slot;
    }
}
