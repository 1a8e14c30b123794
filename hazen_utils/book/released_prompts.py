"""Every wording of the course's prompts that a learner may have, as fingerprints from ``prose``.

Each has the question, the blank and the prose beyond them. Add to these, and change none:
``tests/book/test_writing.py`` prints the lines to add when a prompt is reworded.
"""

RELEASED = {
    "e2.recommendation": [
        (
            "0453fd8e 0c615710 247f63f1 56c338bb 57eb50c2 5cf55d71 6aa9c269 6e6fda51 73933733 "
            "7c822271 84acbe48 9ab3835a bfa14eb2 ec3fa58b f5909958 ffc293c1",
            "04da78c0 b43105bb",
            "06bfaa8e 08f6d6f4 1fe33ca9 31ce738b 3f62203c 460e6a92 647aa052 67aa281f 69176011 "
            "72260b8a 806fe312 a74a0b7b aad12552 ac4a21db ba5c7a4c c6a52eb4 c9bef8f9 ce286663 "
            "d45e0e17 f74b08fc f8e27532 faf9f48c",
        ),
        (
            "0453fd8e 0c615710 247f63f1 56c338bb 57eb50c2 5cf55d71 6aa9c269 6e6fda51 73933733 "
            "7c822271 84acbe48 9f6aa40e bfa14eb2 ec3fa58b f5909958 ffc293c1",
            "04da78c0 b43105bb",
            "06bfaa8e 10bc96c1 1fe33ca9 335ff8f2 3f62203c 4d27f0cb 647aa052 67aa281f 72260b8a "
            "806fe312 8e1904ec 900bfa90 a74a0b7b aad12552 ac4a21db ba5c7a4c c6a52eb4 c9bef8f9 "
            "ce286663 cf6eaafe d45e0e17 f74b08fc",
        ),
        # In the solution, a model answer comes next.
        (
            "0453fd8e 0c615710 247f63f1 56c338bb 57eb50c2 5cf55d71 6aa9c269 6e6fda51 73933733 "
            "7c822271 84acbe48 9ab3835a bfa14eb2 ec3fa58b f5909958 ffc293c1",
            "04da78c0 b43105bb",
            "3ad72f9d ebd8547a",
        ),
        (
            "0453fd8e 0c615710 247f63f1 56c338bb 57eb50c2 5cf55d71 6aa9c269 6e6fda51 73933733 "
            "7c822271 84acbe48 9ab3835a bfa14eb2 ec3fa58b f5909958 ffc293c1",
            "04da78c0 b43105bb",
            "131dfc22 15aa5290 18418281 52e98531 55aa76e5 5c443832 7e79b3db 806fe312 8d3ad2fd "
            "a71072dd a9843056 aad12552 d833b3c1 f6207bdf",
        ),
        (
            "0453fd8e 0c615710 247f63f1 56c338bb 57eb50c2 5cf55d71 6aa9c269 6e6fda51 73933733 "
            "7c822271 84acbe48 9ab3835a bfa14eb2 ec3fa58b f5909958 ffc293c1",
            "04da78c0 b43105bb",
            "41bcf284 ebd8547a",
        ),
        (
            "0453fd8e 0c615710 247f63f1 56c338bb 57eb50c2 5cf55d71 6aa9c269 6e6fda51 73933733 "
            "7c822271 84acbe48 9ab3835a bfa14eb2 ec3fa58b f5909958 ffc293c1",
            "04da78c0 b43105bb",
            "06b9df6f 214bbb45 237aadc1 39948e41 407709ca 4b095231 56fbb388 71beeff9 868dfa14 "
            "98dd4acc a1703107 b6f7494e e8b7be43",
        ),
    ],
    "f1.advice": [
        (
            "0f4be4aa 1706f338 1b14eef9 27ef5a5e 55047aa8 6143f89e 64820e8d 7c822271 8b8f8f25 "
            "a2b6467c a94b6a67 b1b8f289 c4cff1c1 e6211aab f05c9f9d f39970bd f5909958",
            "50f0c1aa",
            "1cea5d85 5ec8e975 72260b8a 769401dd 7c4b3a47 9e5efdd1 f9d509f2",
        ),
        (
            "27ef5a5e 6143f89e 8b8f8f25 a94b6a67 b342ea77 f05c9f9d f39970bd",
            "50f0c1aa",
            "00aa31ff 044d0bda 0a52c0ad 119ffd4f 17567bc5 17b66419 1cea5d85 206e4942 2106b613 "
            "21fc9552 2bc8dc85 308c1125 388717ea 39e94fb6 3add573f 3eec17bd 4c4ae3e6 563edf09 "
            "5e16c133 5ec8e975 601e27a2 60fbed07 61699a71 68b53a10 692d60b7 6c37f5b4 72260b8a "
            "769401dd 7c4b3a47 7e6846fd 806fe312 82bf6e61 922f1dad 94b29fde 97727dd1 9e5efdd1 "
            "a496f56a aa87410a aad12552 aee146b7 b1bcc729 b2e2c7a0 b762028b b95bca23 c83bcb83 "
            "caa8155f cc9ef9d9 ce286663 d9438c8d dc8ea5e4 e8fa0109 ec107a59 ecbea43c f01e31ab "
            "f4987afa f9d509f2 ffc55152",
        ),
        (
            "0f4be4aa 1706f338 1b14eef9 27ef5a5e 55047aa8 6143f89e 64820e8d 7c822271 a2b6467c "
            "a94b6a67 b1b8f289 c4cff1c1 e6211aab f39970bd f5909958",
            "50f0c1aa",
            "1681ed29 47229386 5c178eaf 72260b8a 769401dd 77ccc76e a0af6743 bb2044c1 fb910224",
        ),
    ],
    "f2.advice": [
        (
            "64820e8d 7c822271 9b4cd77e a508ed05 be069cbd caacddb5 cac822d9 d1d06005 d7854a8b "
            "f5909958 fb58b60f",
            "3c4695f5 483b6f34",
            "07a5ae4b 119cbf18 164021eb 1911417b 2ba9005c 3379fd8e 33e1e791 347c5510 3add573f "
            "4f20dc32 5d3cc302 67aa281f 6f2c23de 72260b8a 806fe312 838ad0b0 8719013d 924228b7 "
            "94ed4f76 aad12552 b6df2a70 c11d2d59 c1bf5ae4 c1d5e2a2 c57e072e c584a72c c8e37d52 "
            "ce286663 daed03aa f1c2aad1 f85b5d23",
        ),
        # It had no blank, so an answer may be above it, and the prose beyond is the brief.
        (
            "07a5ae4b 119cbf18 164021eb 1911417b 2ba9005c 3379fd8e 33e1e791 347c5510 3add573f "
            "4f20dc32 5d3cc302 67aa281f 6f2c23de 72260b8a 806fe312 838ad0b0 8719013d 924228b7 "
            "94ed4f76 aad12552 b6df2a70 c11d2d59 c1bf5ae4 c1d5e2a2 c57e072e c584a72c c84502ff "
            "c8e37d52 ce286663 daed03aa f1c2aad1 f85b5d23",
            "",
            "054cabff 0afcacf7 14f8d479 193280c5 33b7e4a2 49b5aa11 5406def8 5a10bb0c 69068e51 "
            "6cc5d504 7e2f41a9 856f2ac6 920c47d7 997a7c1c a25a4b37 a59d418c a62f6983 a934b550 "
            "c3c03d8f c626aab1 c830dc51 d44c7122 daa57c55 e4d887be e4e85315 ef0ddd21 f3fa6671 "
            "f42c2bc6 f589378f f59bf86d faf8ef98",
        ),
        (
            "64820e8d 7c822271 9b4cd77e a508ed05 be069cbd caacddb5 cac822d9 d1d06005 d7854a8b "
            "f5909958 fb58b60f",
            "3c4695f5 483b6f34",
            "271c964f 2ad49d6f 72260b8a 769401dd a8407577 b518424b e57c291e f5b7bc9c",
        ),
        (
            "64820e8d 7c822271 9b4cd77e a508ed05 be069cbd caacddb5 cac822d9 d1d06005 d7854a8b "
            "f5909958 fb58b60f",
            "3c4695f5 483b6f34",
            "0114a51b 0edc6316 18db4bc5 1e45173d 1f3280dc 250d07e2 2c040537 4f180c97 706194fd "
            "7baee603 806fe312 aad12552 d9fac999",
        ),
    ],
}
