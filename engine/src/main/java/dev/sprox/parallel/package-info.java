/** The thread pool and the memory of a call. */
@NullMarked
package dev.sprox.parallel;

import org.jspecify.annotations.NullMarked;
