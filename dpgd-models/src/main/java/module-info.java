/** Trainers, models, TF-IDF, metrics, model selection and model files. */
@SuppressWarnings("module") // The modules that it exports to are built after it.
module io.dpgd.models {
  requires transitive io.dpgd.losses;
  requires it.unimi.dsi.fastutil.core;
  requires static org.jspecify;

  exports io.dpgd.models;
  exports io.dpgd.models.internal to
      io.dpgd.commands,
      io.dpgd.cli,
      io.dpgd.bench,
      io.dpgd.spark;
  exports io.dpgd.models.internal.columns to
      io.dpgd.cli;
  exports io.dpgd.models.internal.model to
      io.dpgd.spark;
  exports io.dpgd.models.internal.selection to
      io.dpgd.cli;
  exports io.dpgd.models.internal.text to
      io.dpgd.cli,
      io.dpgd.bench;
  exports io.dpgd.models.internal.training to
      io.dpgd.cli,
      io.dpgd.bench;
}
