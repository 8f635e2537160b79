//! The Resource Manager, on files in the guest's folder.

use reptil_mac::Stop;
use reptil_resources::{Container, Fork, MacFile, Resource};
use reptil_traps::Trap;

use crate::guest::Guest;

const STRING: i32 = i32::from_be_bytes(*b"STR ");

impl Guest {
    /// Opens a new bare fork of these resources, and gives its reference number.
    pub(crate) fn open_resources(&mut self, name: &str, resources: &[Resource]) -> i32 {
        let mut fork = Fork::default();
        fork.resources = resources.into();
        self.host
            .files
            .insert(name.into(), fork.to_bytes().unwrap());
        let name = self.string(name);
        self.call(Trap::OpenResFile, &[name])
    }

    fn error(&mut self) -> i32 {
        self.call(Trap::ResError, &[])
    }
}

fn string(id: i16, text: &str) -> Resource {
    let mut resource = Resource::new(*b"STR ", id, text.as_bytes());
    resource.name = Some(text.into());
    resource
}

#[test]
fn a_search_goes_from_the_current_file_to_the_first() {
    let mut guest = Guest::raw();
    let old = guest.open_resources("old", &[string(1, "old one"), string(2, "two")]);
    let new = guest.open_resources("new", &[string(1, "new one"), string(128, "three")]);
    let [one, two] = [1, 2].map(|id| guest.call(Trap::GetResource, &[STRING, id]));
    assert_eq!(
        [guest.contents(one), guest.contents(two)],
        [&b"new one"[..], b"two"]
    );
    assert_eq!(
        [one, two].map(|handle| guest.call(Trap::HomeResFile, &[handle])),
        [new, old]
    );
    assert_eq!(
        [guest.call(Trap::Get1Resource, &[STRING, 2]), guest.error()],
        [0, -192]
    );
    let name = guest.string("TWO");
    assert_eq!(guest.call(Trap::GetNamedResource, &[STRING, name]), two);
    assert_eq!(
        [Trap::CountResources, Trap::Count1Resources, Trap::UniqueID]
            .map(|trap| guest.call(trap, &[STRING])),
        [4, 2, 129]
    );
    assert_eq!(guest.call(Trap::GetIndResource, &[STRING, 4]), two);

    guest.call(Trap::UseResFile, &[old]);
    assert_eq!(guest.call(Trap::GetString, &[128]), 0);
    assert!(
        guest
            .refusal(Trap::SetString, &[0, name])
            .contains("there is no 'STR ' 128")
    );
    guest.call(Trap::CloseResFile, &[old]);
    assert_eq!(
        [
            guest.call(Trap::GetHandleSize, &[two]),
            guest.call(Trap::CurResFile, &[])
        ],
        [-111, 2]
    );
    let missing = guest.string("missing");
    assert_eq!(
        [guest.call(Trap::OpenResFile, &[missing]), guest.error()],
        [-1, -43]
    );
}

#[test]
fn a_resource_is_loaded_released_and_detached() {
    let mut guest = Guest::raw();
    let mut locked = string(1, "one");
    locked.attributes = 0x10;
    guest.open_resources("file", &[locked]);
    guest.call(Trap::SetResLoad, &[0]);
    let handle = guest.call(Trap::GetString, &[1]);
    assert_eq!(
        [guest.long(handle), guest.call(Trap::SizeRsrc, &[handle])],
        [0, 3]
    );
    guest.call(Trap::SetResLoad, &[1]);
    guest.call(Trap::LoadResource, &[handle]);
    assert_eq!(guest.bytes(handle, 1), [0xA0]);
    guest.call(Trap::DetachResource, &[handle]);
    let (free, again) = (
        guest.call(Trap::FreeMem, &[]),
        guest.call(Trap::GetString, &[1]),
    );
    assert_ne!(again, handle);
    guest.call(Trap::ReleaseResource, &[again]);
    assert_eq!(guest.call(Trap::FreeMem, &[]), free);
}

#[test]
fn changes_are_written_at_a_clean_end_only_and_beside_the_data() {
    for status in [0, 3] {
        let mut guest = Guest::raw();
        guest.host.files.insert("notes".into(), b"data".into());
        let name = guest.string("Notes");
        guest.call(Trap::CreateResFile, &[name]);
        guest.call(Trap::OpenResFile, &[name]);
        let [kept, removed] = [b"kept", b"gone"].map(|text| guest.handle(text));
        guest.call(Trap::AddResource, &[kept, STRING, 5, name]);
        guest.call(Trap::AddResource, &[removed, STRING, 6, 0]);
        guest.call(Trap::RmveResource, &[removed]);
        guest.call(Trap::ExitStatus, &[status]);
        guest.start(Trap::ExitToShell, &[]);
        assert_eq!(guest.proceed(1), Err(Stop::Exited(status as u8)));

        let (file, container) = MacFile::unpack(&guest.host.files["._notes"])
            .unwrap()
            .unwrap();
        let mut expected = Resource::new(*b"STR ", 5, b"kept");
        expected.name = Some(b"Notes".into());
        let resources = Fork::parse(&file.resource_fork).unwrap().resources;
        assert_eq!(resources, Vec::from_iter((status == 0).then_some(expected)));
        assert_eq!(
            (container, &guest.host.files["notes"][..]),
            (Container::AppleDouble, &b"data"[..])
        );
        assert_eq!(
            guest.host.errors.starts_with(b"note: notes was still open"),
            status != 0
        );
    }
}

#[test]
fn no_more_is_kept_for_a_file_than_it_can_hold() {
    let mut guest = Guest::raw();
    guest.open_resources("file", &[string(1, "one")]);
    let errors = [2, 3, 4, 5, 6].map(|id| {
        let handle = guest.call(Trap::NewHandle, &[1_900_000]);
        guest.call(Trap::AddResource, &[handle, STRING, id, 0]);
        guest.call(Trap::WriteResource, &[handle]);
        let error = guest.error();
        guest.call(Trap::ReleaseResource, &[handle]);
        error
    });
    // dskFulErr.
    assert_eq!(errors, [0, 0, 0, 0, -34]);
}
