//! RESOURCE, which starts a resource of a Macintosh application.

use super::reader::Reader;
use crate::error::{Problem, Result};
use crate::names::fit;
use crate::object::Class;
use crate::program::Resource;
use crate::syntax::{Fields, Piece};

/// A resource fork's map has room for no more.
const MAX_RESOURCES: usize = 2727;

impl Reader<'_, '_> {
    /// `RESOURCE 'TYPE' id ['name' [attributes]]`, with blanks or commas between.
    pub(super) fn begin_resource(&mut self, fields: Fields) -> Result<()> {
        self.place_labels();
        self.store_literals()?;
        let usage = |problem: Problem| problem.help("write RESOURCE 'TYPE' id 'name' attributes");
        let resource = self.read_resource(fields.operands).map_err(usage)?;
        let resources = &mut self.object.resources;
        if resources
            .iter()
            .any(|other| (other.kind, other.id) == (resource.kind, resource.id))
        {
            return Err(fields
                .operands
                .problem("another resource has this type and number"));
        }
        if resources.len() == MAX_RESOURCES {
            let message = format!("a program may have at most {MAX_RESOURCES} resources");
            return Err(fields.operation.problem(message));
        }
        resources.push(resource);
        let key = format!("resource {}", resources.len());
        self.enter_section(&key, Class::Resource, Some(fields.operands.span()));
        Ok(())
    }

    fn read_resource(&mut self, operands: Piece) -> Result<Resource> {
        let (kind, rest) = operands
            .string()
            .ok_or_else(|| operands.expected("a type in quotes"))??;
        let kind = (self.encode(operands, &kind)?.try_into())
            .map_err(|_| operands.problem("a resource's type has four characters"))?;
        let (id, rest) = next(rest).split_while(|c| !c.is_whitespace() && c != ',');
        let id = self.value_in(-32768..=32767, "the number", id)? as i16;
        let (name, rest) = match next(rest).string().transpose()? {
            Some((name, after)) => {
                let length = self.encode(rest, &name)?.len() as i64;
                fit(length, 0..=255, "the name's length", rest.span())?;
                (Some(name), next(after))
            }
            None => (None, next(rest)),
        };
        let attributes = match rest.is_empty() {
            true => 0,
            false => self.value_in(0..=255, "the attributes' byte", rest)? as u8,
        };
        Ok(Resource {
            kind,
            id,
            name,
            attributes,
            addresses: 0..0,
        })
    }
}

fn next(text: Piece) -> Piece {
    text.trim().after(",").unwrap_or(text.trim())
}
