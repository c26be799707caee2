/* Creates a JVM with the flags that make it a quiet guest. */
#ifndef PNMIMO_BOOT_H
#define PNMIMO_BOOT_H

#include <jni.h>

#include "pnmimo.h"

/* The flags in PNMIMO_JAVA_OPTS come after ours, and so win. */
pnmimo_result create_jvm(void *libjvm, const char *jar, JavaVM **jvm, JNIEnv **env, char *message);

#endif
