//! Cutting a line into dashes. Plotters can, but measures with the platform's `hypot`.

type Pixel = (i32, i32);

/// The dashes along a line through `corners`, each with the corners that it turns. Both lengths are positive.
pub(super) fn dashes(corners: &[Pixel], dash: f32, gap: f32) -> Vec<Vec<Pixel>> {
    let pixel = |[x, y]: [f32; 2]| (x.round() as i32, y.round() as i32);
    // Dashes and gaps alternate in this list.
    let mut pieces = Vec::from_iter(corners.first().map(|&first| vec![first]));
    let mut covered = 0.0;
    for side in corners.windows(2) {
        let [mut pen, corner] = [side[0], side[1]].map(|(x, y)| [x as f32, y as f32]);
        while pen != corner {
            let (length, last) = ([gap, dash][pieces.len() % 2], pieces.len() - 1);
            let way = [corner[0] - pen[0], corner[1] - pen[1]];
            let [across, down] = way.map(f64::from);
            let distance = (across * across + down * down).sqrt() as f32;
            let stride = distance.min(length - covered);
            pen = if stride == distance {
                corner
            } else {
                [0, 1].map(|axis| pen[axis] + way[axis] * (stride / distance))
            };
            pieces[last].push(pixel(pen));
            covered += stride;
            if covered >= length {
                pieces.push(vec![pixel(pen)]);
                covered = 0.0;
            }
        }
    }
    pieces.into_iter().step_by(2).filter(|piece| piece.len() > 1).collect()
}

#[cfg(test)]
mod tests {
    use super::dashes;

    #[test]
    fn a_dash_turns_a_corner_and_the_last_is_cut_short() {
        let found = dashes(&[(0, 0), (12, 0), (12, 0), (18, 8)], 7.0, 3.0);
        let turning = vec![(10, 0), (12, 0), (15, 4)];
        assert_eq!(found, [vec![(0, 0), (7, 0)], turning, vec![(17, 6), (18, 8)]]);
        assert!(dashes(&[], 7.0, 3.0).is_empty() && dashes(&[(1, 1)], 7.0, 3.0).is_empty());
    }
}
