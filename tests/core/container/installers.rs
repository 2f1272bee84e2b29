//! What an installer can do besides binding.

use super::*;

#[test]
fn nothing_is_bound_implicitly() {
    assert_eq!(
        headlines(root(|_| ()).get::<Beep>()),
        ["nothing is bound for `Beep`"]
    );
}

#[test]
fn an_installer_can_ask_what_is_bound_so_far_ancestors_included() {
    let top = root(|binder| _ = binder.bind::<Beep>().to_self());
    child(&top, |binder| {
        assert!(binder.is_bound::<Beep>() && !binder.is_bound::<dyn Tone>());
        binder.bind::<dyn Tone>().to::<Beep>().named::<Alarm>();
        assert!(binder.is_bound_named::<dyn Tone, Alarm>() && !binder.is_bound::<dyn Tone>());
        binder.unbind_named::<dyn Tone, Alarm>();
        assert!(!binder.is_bound_named::<dyn Tone, Alarm>());
    });
}

fn fallback(binder: &mut Binder) {
    binder.bind::<dyn Tone>().to_value("fallback").if_unbound();
}

#[test]
fn a_fallback_gives_way_to_any_binding_before_after_or_above_it() {
    let twice = root(|binder| (0..2).for_each(|_| fallback(binder)));
    assert_eq!(tones(&twice), ["fallback"]);
    let top = root(|binder| {
        fallback(binder);
        binder.bind::<dyn Tone>().to::<Beep>();
        fallback(binder);
    });
    assert_eq!(tones(&child(&top, fallback)), ["beep"]);
}

#[test]
fn a_fallback_stays_beside_a_binding_with_a_condition() {
    let top = root(|binder| {
        _ = binder
            .bind::<dyn Tone>()
            .to::<Beep>()
            .when_into::<Speaker>()
    });
    assert_eq!(tone(&child(&top, fallback)), "fallback");
}

#[test]
fn rebind_and_unbind_touch_one_key_of_the_own_context() {
    let top = root(|binder| {
        binder.bind::<Beep>().to_self().also::<dyn Tone>();
        binder.bind::<dyn Tone>().to_value("siren").named::<Alarm>();
        binder.rebind::<dyn Tone>().to_value("new");
    });
    assert_eq!(tones(&top), ["new"]);
    assert!(
        top.resolve::<(Rc<Beep>, Named<Alarm, Rc<dyn Tone>>)>()
            .is_ok()
    );
    let below = child(&top, |binder| {
        binder.bind::<dyn Tone>().to_value("gone");
        binder.unbind::<dyn Tone>();
    });
    assert_eq!(tones(&below), ["new"]);
}

#[test]
fn installers_nest_and_take_arguments() {
    struct One(&'static str);

    impl Installer for One {
        fn install(&self, binder: &mut Binder) {
            binder.bind::<dyn Tone>().to_value(self.0);
        }
    }

    let container = root(|binder| {
        ["a", "b"]
            .into_iter()
            .for_each(|name| binder.install(&One(name)))
    });
    assert_eq!(tones(&container), ["a", "b"]);
}

mod band {
    use super::*;

    #[derive(Inject)]
    #[service(implements(Tone))]
    pub struct Drum;

    impl Tone for Drum {
        fn name(&self) -> String {
            "drum".into()
        }
    }

    pub mod brass {
        use super::*;

        #[derive(Inject)]
        #[service(implements(Tone), transient)]
        pub struct Horn;

        impl Tone for Horn {
            fn name(&self) -> String {
                "horn".into()
            }
        }
    }
}

#[test]
fn a_scan_binds_the_offers_of_matching_modules_as_themselves_and_their_interfaces() {
    assert_eq!(tones(&root(|binder| binder.scan("*::band"))), ["drum"]);
    assert_eq!(tones(&root(|binder| binder.scan("*::br*s"))), ["horn"]);
    let all = root(|binder| {
        binder.scan("*::band::*");
        binder.scan("*::band");
    });
    assert_eq!(tones(&all), ["drum", "horn"]);
    assert!(share::<band::Drum>(&all, &all));
    assert!(!share::<band::brass::Horn>(&all, &all));
}

#[test]
fn an_explicit_binding_beats_a_scanned_one() {
    let container = root(|binder| {
        binder.bind::<dyn Tone>().to::<band::Drum>();
        binder.scan("*::band::*");
        binder.bind::<band::brass::Horn>().to_self();
    });
    assert_eq!(tone(&container), "drum");
    assert_eq!(tones(&container), ["drum", "horn"]);
    assert!(share::<band::brass::Horn>(&container, &container));
}
