/**
 * Design matrices, their kernels, and reading them from files.
 *
 * <p>The Vector API is optional. This module reads it at run time, where it is present, so that a
 * program which requires dpgd compiles without a warning about incubating modules.
 */
@SuppressWarnings("module") // The modules that it exports to are built after it.
module io.dpgd.sparse {
  requires com.fasterxml.jackson.core;
  requires it.unimi.dsi.fastutil.core;
  requires java.xml;
  requires org.apache.commons.compress;
  requires org.apache.commons.csv;
  requires org.tukaani.xz;
  requires static java.management;
  requires static org.jspecify;

  exports io.dpgd.sparse;
  exports io.dpgd.sparse.io;
  exports io.dpgd.sparse.internal to
      io.dpgd.losses,
      io.dpgd.models,
      io.dpgd.cli,
      io.dpgd.bench,
      io.dpgd.spark;
  exports io.dpgd.sparse.internal.kernel to
      io.dpgd.losses,
      io.dpgd.models,
      io.dpgd.cli,
      io.dpgd.bench,
      io.dpgd.spark;
  exports io.dpgd.sparse.internal.rows to
      io.dpgd.cli,
      io.dpgd.models,
      io.dpgd.bench;
  exports io.dpgd.sparse.internal.schema to
      io.dpgd.models,
      io.dpgd.commands;
}
