/** Products, copies and factorisations of matrices. */
@NullMarked
package dev.sprox.linalg;

import org.jspecify.annotations.NullMarked;
