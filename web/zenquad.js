// Starts a zenquad game, and answers the calls of `src/window/page.rs`. It comes after miniquad's
// gl.js, whose `canvas`, `FS`, `load`, `wasm_memory` and `wasm_exports` it uses.
"use strict";

(async () => {
    const notice = document.querySelector("#notice");
    const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
    const files = new Map();
    let hasEnded = false;

    // The first cause is the one to show: a panic is followed by the trap that it ends in.
    function end(fault) {
        if (hasEnded) return;
        hasEnded = true;
        notice.textContent = fault ?? "The game has ended. Reload the page to play again.";
        notice.hidden = false;
    }

    const calls = {
        commandLine: () => JSON.stringify([canvas.dataset.program, ...(canvas.dataset.flags?.match(/\S+/g) ?? [])]),
        setTitle: (title) => void (document.title = title),
        filePaths: () => JSON.stringify([...files.keys()]),
        file: (path) => files.get(path),
        random: () => crypto.getRandomValues(new Uint8Array(8)),
        keys: () => JSON.stringify(Object.keys(localStorage)),
        getItem: (key) => localStorage.getItem(key),
        setItem: (key, text) => localStorage.setItem(key, text),
        removeItem: (key) => localStorage.removeItem(key),
        print: (text) => console.log(text),
        warn: (text) => console.warn(text),
        end,
    };

    // The result's bytes, and then 0 for nothing, 1 for a value or 2 for an error.
    function answer(request) {
        let result, kind;
        try {
            const [name, values] = JSON.parse(request);
            result = calls[name](...values);
            kind = result == null ? 0 : 1;
        } catch (error) {
            [result, kind] = [String(error), 2];
        }
        const bytes = result instanceof Uint8Array ? result : encoder.encode(result ?? "");
        const whole = new Uint8Array(bytes.length + 1);
        whole.set(bytes);
        whole[bytes.length] = kind;
        return whole;
    }

    // A call is a load of `zenquad:` and its JSON. Each such load completes the one before it.
    function intercept({ env }) {
        const download = env.fs_load_file;
        let waiting = null;
        env.fs_load_file = (pointer, length) => {
            const address = decoder.decode(new Uint8Array(wasm_memory.buffer, pointer >>> 0, length));
            if (!address.startsWith("zenquad:")) return download(pointer, length);
            if (waiting !== null) wasm_exports.file_loaded(waiting);
            const request = address.slice("zenquad:".length);
            waiting = FS.unique_id++;
            FS.loaded_files[waiting] = request ? answer(request) : new Uint8Array();
            return waiting;
        };
    }

    // audio.js would wait for ever for a sound that this browser cannot decode. Give it silence.
    function forgiveSounds({ env }) {
        const start = env.audio_init;
        if (!start) return;
        env.audio_init = () => {
            start();
            const decode = audio_context.decodeAudioData.bind(audio_context);
            audio_context.decodeAudioData = (bytes, done, report) => decode(bytes).then(done, (error) => {
                report(error);
                done(audio_context.createBuffer(1, 1, 44100));
            });
        };
    }

    async function download(name) {
        const response = await fetch(name);
        if (!response.ok) throw new Error(`cannot download ${name}: ${response.status}`);
        return new Uint8Array(await response.arrayBuffer());
    }

    // One line of JSON with each file's path and length, and then their bytes.
    function unpack(pack) {
        let start = pack.indexOf(10) + 1;
        for (const [path, length] of JSON.parse(decoder.decode(pack.subarray(0, start)))) {
            files.set(path, pack.subarray(start, (start += length)));
        }
        if (start !== pack.length) throw new Error("game.data is damaged");
    }

    try {
        if (location.protocol === "file:") throw new Error("serve this folder over HTTP to play it");
        const [program, pack] = await Promise.all([download("game.wasm"), download("game.data")]);
        unpack(pack);
        // gl.js needs this type, which not every host gives, and only logs what goes wrong.
        await WebAssembly.compile(program);
        if (!document.createElement("canvas").getContext("webgl")) throw new Error("this game needs WebGL");
        const address = URL.createObjectURL(new Blob([program], { type: "application/wasm" }));
        const onStart = () => {
            notice.hidden = true;
            canvas.focus();
        };
        const register = (imports) => [intercept, forgiveSounds].forEach((change) => change(imports));
        miniquad_add_plugin({ name: "zenquad", version: 1, register_plugin: register, on_init: onStart });
        addEventListener("error", ({ error }) => error instanceof WebAssembly.RuntimeError && end(String(error)));
        load(address);
    } catch (error) {
        end(String(error));
    }
})();
