// The seed of a round of practice, as short as the terminal's.

export const newSeed = () => Math.floor(Math.random() * 1e6);
