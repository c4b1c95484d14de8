//! Deleting, and what it does to the records that point at the deleted one.

use super::db::{Deletion, Record, is_live};
use super::id::Id;
use super::schema::{Field, Flag, IS_DELETED, Kind, Object};
use super::txn::Txn;
use super::value::Value;
use crate::org::error::{OrgError, Result, refuse_if};

impl<'a> Txn<'a> {
    pub fn delete(&mut self, record: Record<'a>, skip_bin: bool) -> Result<()> {
        self.begin_write(record.object)?;
        let message = format!("{} records cannot be deleted", record.object.name);
        refuse_if(
            !record.object.deletable,
            "INVALID_TYPE_FOR_OPERATION",
            &message,
        )?;
        self.check_unlocked(&record)?;
        self.atomically(|txn| {
            txn.roll_up(Some(&record), None);
            txn.undo_stock(&record)?;
            match record.object.name.as_str() {
                // Lines keep pointing at an entry that is out of the API's reach.
                "PricebookEntry" => {
                    txn.discard(record, true);
                    Ok(())
                }
                "OrderItem" => txn.cascade(record, true),
                _ => txn.cascade(record, skip_bin),
            }
        })
    }

    /// Brings back one record; its details stay in the bin and cleared lookups stay clear.
    pub fn undelete(&mut self, object: &'a Object, id: Id) -> Result<()> {
        let binned = self.db.row(object, id).filter(|row| !is_live(row));
        let record = binned.and_then(|row| Record::copy(object, row));
        let record = record
            .ok_or_else(|| OrgError::new("UNDELETE_FAILED", "Entity is not in the recycle bin"))?;
        self.check_unique(&record)?;
        self.db.deletions.retain(|deletion| deletion.id != id);
        self.set_deleted(record, false);
        Ok(())
    }

    fn cascade(&mut self, record: Record<'a>, skip_bin: bool) -> Result<()> {
        let (parent, id) = (record.object, record.id);
        self.discard(record, skip_bin);
        let schema = self.schema;
        for object in &schema.objects {
            for link in object
                .fields
                .iter()
                .filter(|f| f.kind == Kind::Reference(parent.place))
            {
                let children = self.find(object, link, &id.into());
                for child in children.iter().map(|child| child.id) {
                    // Read again: deleting one child may have changed or deleted the next.
                    if let Ok(child) = self.load(object, child) {
                        self.orphan(child, link, skip_bin)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn orphan(&mut self, mut child: Record<'a>, link: &Field, skip_bin: bool) -> Result<()> {
        if link.is(Flag::Cascade) {
            return self.cascade(child, skip_bin);
        }
        let message = format!("The record is in use by {} {}", child.object.name, child.id);
        refuse_if(
            link.is(Flag::Required) || link.is(Flag::Restrict),
            "DELETE_FAILED",
            &message,
        )?;
        child.row[link.place] = Value::Null;
        self.store_stamped_if(self.settings.cleared_lookups_move_stamp, child);
        Ok(())
    }

    fn discard(&mut self, record: Record<'a>, skip_bin: bool) {
        self.db.deletions.push(Deletion {
            object: record.object.place,
            id: record.id,
            at: self.now,
        });
        if skip_bin {
            self.db.put(record.object, record.id, None);
        } else {
            self.set_deleted(record, true);
        }
    }

    fn set_deleted(&mut self, mut record: Record<'a>, deleted: bool) {
        record.row[IS_DELETED] = deleted.into();
        self.store_stamped_if(self.settings.deletes_move_stamp, record);
    }

    fn store_stamped_if(&mut self, stamped: bool, record: Record<'a>) {
        if stamped {
            self.store(record)
        } else {
            self.store_unstamped(record)
        }
    }
}
