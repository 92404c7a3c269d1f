//! Loads a [`Model`] from a file, from bytes or from what tobj has read.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::model::assemble::assemble;
use crate::model::formats::draft::Draft;
use crate::model::formats::{self, Context};
use crate::model::{LoadOptions, MemoryFiles, Model, Texture};
use crate::{Error, Result};

const SAMPLE: &[u8] = include_bytes!("../../../models/knot.obj");
const SAMPLE_LIBRARY: &[u8] = include_bytes!("../../../models/knot.mtl");

impl Model {
    /// Reads a model file with its materials and textures. Its content tells the format. A path may
    /// lead into an archive, as `parts.zip/lid.stl` does.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is broken, holds nothing to draw or passes a limit. Trouble
    /// with materials and textures only gives [warnings](Self::warnings).
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::load_with(path, &LoadOptions::default())
    }

    /// [`Model::load`] with options.
    ///
    /// # Errors
    ///
    /// As [`Model::load`], or if an option is out of range.
    pub fn load_with(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Self> {
        let path = path.as_ref();
        if path.is_dir() {
            let cause = std::io::Error::from(std::io::ErrorKind::IsADirectory);
            return Err(Error::file(path, "is a folder, not a model file").because(cause));
        }
        let (path, wanted) =
            formats::archive::holding(path).map_or((path, None), |archive| (archive, Some(path)));
        let unreadable = |cause| formats::unreadable(path, cause);
        crate::output::note_input(path);
        let mut file = File::open(path).map_err(unreadable)?;
        let metadata = file.metadata().map_err(unreadable)?;
        let length = metadata.is_file().then_some(metadata.len());
        let mut model = read(Context { wanted, ..Context::new(path, options) }, &mut file, length)?;
        model.source_files.insert(0, path.to_owned());
        Ok(model)
    }

    /// Reads a model from memory; its content tells the format. Messages call it `name`, and side
    /// files are looked for as if it lay at that path.
    ///
    /// ```
    /// # use rasterscope::{LoadOptions, Model};
    /// let square = b"v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n";
    /// let model = Model::from_bytes("square.obj", square, &LoadOptions::default())?;
    /// assert_eq!(model.triangle_count(), 2);
    /// # Ok::<(), rasterscope::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Model::load_with`].
    pub fn from_bytes(name: impl AsRef<Path>, bytes: &[u8], options: &LoadOptions) -> Result<Self> {
        read(Context::new(name.as_ref(), options), &mut &*bytes, Some(bytes.len() as u64))
    }

    /// Takes what [`tobj::load_obj`] gave, with any of tobj's load options. Each of `models` becomes
    /// a part. Messages call the model `name`, and textures are looked for as if it lay at that path.
    ///
    /// ```
    /// # use rasterscope::{LoadOptions, Model, tobj};
    /// let (models, materials) = tobj::load_obj("models/crate.obj", &tobj::GPU_LOAD_OPTIONS)?;
    /// let model = Model::from_tobj("models/crate.obj", &models, &materials?, &LoadOptions::default())?;
    /// assert_eq!(model.triangle_count(), 12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an index is out of range, a list has the wrong length, or there is nothing to draw.
    pub fn from_tobj(
        name: impl AsRef<Path>,
        models: &[tobj::Model],
        materials: &[tobj::Material],
        options: &LoadOptions,
    ) -> Result<Self> {
        options.validate()?;
        let mut context = Context::new(name.as_ref(), options);
        assemble(formats::from_tobj(&mut context, models, materials)?, context)
    }

    /// The model that is built in: a knot.
    pub fn sample() -> Self {
        let library = MemoryFiles::from_iter([("knot.mtl", SAMPLE_LIBRARY)]);
        Self::from_bytes("knot.obj", SAMPLE, &LoadOptions::default().resolver(library))
            .expect("the built-in model is valid")
    }

    /// A model of a draft that comes from no file. Its materials count their textures in `textures`.
    pub(crate) fn from_draft(
        draft: Draft,
        textures: Vec<Texture>,
        options: &LoadOptions,
    ) -> Result<Self> {
        let mut context = Context::new(Path::new("mesh"), options);
        context.images.textures = textures;
        assemble(draft, context)
    }
}

fn read(mut context: Context, reader: &mut dyn Read, length: Option<u64>) -> Result<Model> {
    context.options.validate()?;
    crate::threads::start_shared().map_err(|why| context.error(why))?;
    let draft = formats::read(&mut context, reader, length)?;
    if let Some(wanted) = context.wanted {
        let cause = std::io::Error::from(std::io::ErrorKind::NotFound);
        return Err(Error::file(wanted, "there is no such file in the archive").because(cause));
    }
    assemble(draft, context)
}
