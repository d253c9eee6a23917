(** More theorems about the method: its accuracy, the repaired call counts of Theorems 7 and 9, the invariant ball,
    the refutations of the printed counts, and examples which show that the hypotheses can be met. *)

From Coq Require Import Reals.
From PPIGD Require Import Statements.
Open Scope R_scope.

(** * Notions *)

Definition norm (p : nat) (u : point) : R := sqrt (squared p u).

(** The least natural number that is at least [x]. *)
Definition ceiling (x : R) : nat := Z.to_nat (- Int_part (- x)).

(** The [n]-th root. [Rpower] alone would make that of 0 equal to 1. *)
Definition root (n : nat) (x : R) : R := if Rlt_dec 0 x then Rpower x (/ INR n) else 0.

(** The paper's F, its gradient, and Algorithm 1's estimate of that, at the parameters [u]. *)
Definition objective (n : nat) (f : point -> point -> R) (rows : nat -> point) (u : point) : R :=
  mean n (fun i => f (rows i) u).

Definition gradient (n : nat) (G : point -> point -> point) (rows : nat -> point) (u : point) : point :=
  fun k => mean n (fun i => G (rows i) u k).

Definition estimate (d l m n : nat) (G : point -> point -> point) (rows : nat -> point) (u : point) : point :=
  fun k => mean n (fun i => piecewise d l m (fun x => G x u k) (rows i)).

Definition minimises (F : point -> R) (best : point) : Prop := forall u, F best <= F u.

Definition convex_rows (n p : nat) (mu : R) (f : point -> point -> R) (G : point -> point -> point)
    (rows : nat -> point) : Prop :=
  forall i, (i < n)%nat -> strongly_convex p mu (f (rows i)) (G (rows i)).

(** At the parameters [u], each entry of the gradient is in H(l, Lh) as a function of the data. *)
Definition smooth_in_data (d l p : nat) (Lh : R) (G : point -> point -> point) (u : point) : Prop :=
  forall k, (k < p)%nat -> exists g, holder d origin 1 l Lh g /\ forall x, g none x = G x u k.

(** The oracle calls of [T] iterations on [m] cells an axis. *)
Definition calls (d m T : nat) : R := INR T * (INR m + 1) ^ d.

(** * The grid *)

(** What [run] asks of [m]: Lemma 6's inequality, and room for a patch. *)
Definition fine_enough (d l m : nat) (Lh delta : R) : Prop :=
  (1 <= l <= m)%nat /\ Lh * (2 ^ l / INR l + 1) ^ d <= delta * INR m ^ l.

(** The repaired counts hold for every [m] from the least that is fine enough up to this one. *)
Definition most_cells (d l : nat) (Lh delta : R) : nat := Nat.max l (ceiling (2 ^ d * root l (Lh / delta))).

Definition most_cells_suffice : Prop :=
  forall d l Lh delta, (2 <= l)%nat -> 0 < delta -> fine_enough d l (most_cells d l Lh delta) Lh delta.

(** Lemma 6's grid does much better than the delta that it is made for, and that of [most_cells] better still. *)
Definition gradient_error_margin : Prop :=
  forall d l m Lh delta g x, holder d origin 1 l Lh g -> in_cube d origin 1 x ->
    let error := Rabs (piecewise d l m (g none) x - g none x) in
    (fine_enough d l m Lh delta -> error <= delta / 2 ^ (l + 1)) /\
    ((2 <= l)%nat -> 0 < delta -> m = most_cells d l Lh delta -> error <= delta / (INR l * 2 ^ l)).

(** * With strong convexity. [D] is any upper bound on the gap at the start. *)

Definition contraction (L mu : R) : R := 1 - mu / L.

Definition reduction (p : nat) (mu D epsilon : R) : R := (D + INR p / (2 * mu)) / epsilon.

(** The T and delta in the proof of Theorem 7. *)
Definition convex_iterations (p : nat) (L mu D epsilon : R) : nat :=
  ceiling (ln (reduction p mu D epsilon) / ln (/ contraction L mu)).

Definition convex_tolerance (p : nat) (L mu D epsilon : R) : R :=
  sqrt (contraction L mu ^ convex_iterations p L mu D epsilon).

(** That T is the least count with rho^T (D + p / 2mu) <= epsilon. *)
Definition convex_iterations_least : Prop :=
  forall p L mu D epsilon T, 0 < mu < L -> 0 < epsilon -> 1 < reduction p mu D epsilon ->
    (convex_iterations p L mu D epsilon <= T)%nat <-> contraction L mu ^ T * (D + INR p / (2 * mu)) <= epsilon.

(** The paper's T and delta reach epsilon, as do any larger T and any delta with delta^2 <= rho^T. *)
Definition convex_accuracy : Prop :=
  forall d l m n p T L Lh delta mu D epsilon f G rows theta best,
    let F := objective n f rows in
    run d l m n p T L Lh delta (/ L) f G rows theta -> 0 < mu <= L -> convex_rows n p mu f G rows ->
    F (theta O) - F best <= D ->
    contraction L mu ^ T * (D + INR p / (2 * mu)) <= epsilon -> delta ^ 2 <= contraction L mu ^ T ->
    F (theta T) - F best <= epsilon.

(** A run with Theorem 7's step, T and delta. *)
Definition convex_run (d l m n p : nat) (L Lh mu D epsilon : R)
    (f : point -> point -> R) (G : point -> point -> point) (rows theta : nat -> point) (best : point) : Prop :=
  let delta := convex_tolerance p L mu D epsilon in
  0 < mu < L /\ 0 < epsilon /\ 1 < reduction p mu D epsilon /\
  convex_rows n p mu f G rows /\ objective n f rows (theta O) - objective n f rows best <= D /\
  (2 <= l)%nat /\ (m <= most_cells d l Lh delta)%nat /\
  run d l m n p (convex_iterations p L mu D epsilon) L Lh delta (/ L) f G rows theta.

Definition convex_count (d l p : nat) (L Lh mu D epsilon : R) : R :=
  (1 + L / mu * ln (reduction p mu D epsilon)) *
  (INR l + 1 + 2 ^ d * root l Lh * root (2 * l) (reduction p mu D epsilon / contraction L mu)) ^ d.

Definition convex_complexity_repaired : Prop :=
  forall d l m n p L Lh mu D epsilon f G rows theta best,
    let T := convex_iterations p L mu D epsilon in
    convex_run d l m n p L Lh mu D epsilon f G rows theta best ->
    objective n f rows (theta T) - objective n f rows best <= epsilon /\
    calls d m T <= convex_count d l p L Lh mu D epsilon.

(** * Without convexity. [D] is any upper bound on how far the objective can fall from the start. *)

(** The T and delta of Theorem 9. *)
Definition nonconvex_iterations (L D epsilon : R) : nat := ceiling (64 * L * D / epsilon ^ 2).

Definition nonconvex_tolerance (p : nat) (epsilon : R) : R := epsilon / (2 * sqrt (INR p)).

(** A run with Theorem 9's step, T and delta. *)
Definition nonconvex_run (d l m n p : nat) (L Lh D epsilon : R)
    (f : point -> point -> R) (G : point -> point -> point) (rows theta : nat -> point) : Prop :=
  let delta := nonconvex_tolerance p epsilon in
  (1 <= p)%nat /\ 0 < epsilon /\ (forall u, objective n f rows (theta O) - objective n f rows u <= D) /\
  (2 <= l)%nat /\ (m <= most_cells d l Lh delta)%nat /\
  run d l m n p (nonconvex_iterations L D epsilon) L Lh delta (/ (4 * L)) f G rows theta.

Definition nonconvex_count (d l p : nat) (L Lh D epsilon : R) : R :=
  (1 + 64 * L * D / epsilon ^ 2) * (INR l + 1 + 2 ^ d * root l (2 * sqrt (INR p) * Lh / epsilon)) ^ d.

(** Any iterate of least estimated gradient is epsilon-stationary. *)
Definition nonconvex_complexity_repaired : Prop :=
  forall d l m n p L Lh D epsilon f G rows theta,
    let T := nonconvex_iterations L D epsilon in
    let slope := fun t => norm p (estimate d l m n G rows (theta t)) in
    nonconvex_run d l m n p L Lh D epsilon f G rows theta ->
    (forall t, (t < T)%nat -> (forall s, (s < T)%nat -> slope t <= slope s) ->
       norm p (gradient n G rows (theta t)) <= epsilon) /\
    calls d m T <= nonconvex_count d l p L Lh D epsilon.

(** * The invariant ball *)

(** [T] steps of length 1/L on a loss that is smooth in the data only within [radius] of the minimiser.
    Nothing is assumed of where the iterates after the first lie. *)
Definition steps_from_ball (d l m n p T : nat) (L Lh delta mu radius : R)
    (f : point -> point -> R) (G : point -> point -> point) (rows theta : nat -> point) (best : point) : Prop :=
  (1 <= n)%nat /\ 0 < mu <= L /\ fine_enough d l m Lh delta /\
  (forall i, (i < n)%nat -> in_cube d origin 1 (rows i) /\ lipschitz_gradient p L (f (rows i)) (G (rows i))) /\
  convex_rows n p mu f G rows /\ minimises (objective n f rows) best /\
  Rmax (norm p (difference (theta O) best)) (sqrt (INR p) * delta / mu) <= radius /\
  (forall u, norm p (difference u best) <= radius -> smooth_in_data d l p Lh G u) /\
  (forall t k, (t < T)%nat -> theta (S t) k = theta t k - / L * estimate d l m n G rows (theta t) k).

Definition invariant_ball : Prop :=
  forall d l m n p T L Lh delta mu radius f G rows theta best,
    let away := fun t => norm p (difference (theta t) best) in
    steps_from_ball d l m n p T L Lh delta mu radius f G rows theta best ->
    run d l m n p T L Lh delta (/ L) f G rows theta /\
    (forall t, (t < T)%nat -> away (S t) <= contraction L mu * away t + sqrt (INR p) * delta / L) /\
    (forall t, (t <= T)%nat -> away t <= radius).

(** The same ball and the same rate, with L and mu those of the mean [F] alone, as the sweeps take them.
    [g] is any estimate of its gradient whose entries are within delta on the ball. *)
Definition inexact_descent : Prop :=
  forall p T L mu delta radius F (G g : point -> point) (theta : nat -> point) best,
    0 < mu <= L -> lipschitz_gradient p L F G -> strongly_convex p mu F G -> minimises F best ->
    Rmax (norm p (difference (theta O) best)) (sqrt (INR p) * delta / mu) <= radius ->
    (forall u k, norm p (difference u best) <= radius -> (k < p)%nat -> Rabs (g u k - G u k) <= delta) ->
    (forall t k, (t < T)%nat -> theta (S t) k = theta t k - / L * g (theta t) k) ->
    (forall t, (t <= T)%nat -> norm p (difference (theta t) best) <= radius) /\
    F (theta T) - F best <= contraction L mu ^ T * (F (theta O) - F best) + INR p * delta ^ 2 / (2 * mu).

(** * The printed counts are false on a grid that has a patch *)

(** What Theorems 7 and 9 both assume: Assumptions 1 and 2, the bounds on [d], and a start near a minimiser. *)
Definition printed_hypotheses (d l n p : nat) (L Lh c gamma : R)
    (f : point -> point -> R) (G : point -> point -> point) (rows : nat -> point) (start best : point) : Prop :=
  (forall x, lipschitz_gradient p L (f x) (G x)) /\ (forall u, smooth_in_data d l p Lh G u) /\
  (2 <= d <= l)%nat /\ 0 < gamma < 1 / 2 /\ INR d <= Rpower (ln (INR n)) gamma / sqrt (ln 2) /\
  minimises (objective n f rows) best /\ 0 < c /\ squared p (difference start best) <= c ^ 2 * INR p.

Definition growth (n : nat) (gamma : R) : R := exp (Rpower (ln (INR n)) (2 * gamma)).

Definition printed_convex_count (d l n p : nat) (L Lh mu c gamma epsilon : R) : R :=
  let C1 := (1 + Lh) * (1 + c ^ 2 * L * mu) * L / (mu * (L - mu) * ln (L / (L - mu))) in
  let C2 := ln ((1 + c ^ 2 * L * mu) / (2 * mu)) in
  C1 * growth n gamma * Rpower (INR p / epsilon) (INR d / (2 * INR l)) * (ln (INR p / epsilon) + C2).

Definition printed_nonconvex_count (d l n p : nat) (L Lh c gamma epsilon : R) : R :=
  let C3 := 2 * (1 + 32 * c ^ 2 * L ^ 2) * (1 + Lh) in
  C3 * growth n gamma * Rpower (INR p / epsilon ^ 2) (1 + INR d / (2 * INR l)).

(** At mu = 1 and l = 10, Theorem 7's own run, on the least grid that has a patch, passes its count. *)
Definition convex_count_refuted : Prop :=
  exists d n p L Lh c gamma epsilon f G rows theta best,
    let l := 10%nat in
    let mu := 1 in
    let D := objective n f rows (theta O) - objective n f rows best in
    printed_hypotheses d l n p L Lh c gamma f G rows (theta O) best /\
    (forall x, strongly_convex p mu (f x) (G x)) /\ epsilon < (L - mu) * INR p / (2 * L * mu) /\ epsilon < D /\
    convex_run d l l n p L Lh mu D epsilon f G rows theta best /\
    printed_convex_count d l n p L Lh mu c gamma epsilon < calls d l (convex_iterations p L mu D epsilon).

(** Theorem 9's own run of [T] iterations, from a start that is not epsilon-stationary and on the least grid that has
    a patch, passes its count within [counted T] of them. *)
Definition nonconvex_count_passed (l : nat) (counted : nat -> nat) : Prop :=
  exists d n p L Lh c gamma epsilon f G rows theta best,
    let D := objective n f rows (theta O) - objective n f rows best in
    printed_hypotheses d l n p L Lh c gamma f G rows (theta O) best /\
    epsilon < sqrt (INR p) /\ epsilon < norm p (gradient n G rows (theta O)) /\
    nonconvex_run d l l n p L Lh D epsilon f G rows theta /\
    printed_nonconvex_count d l n p L Lh c gamma epsilon < calls d l (counted (nonconvex_iterations L D epsilon)).

(** The whole run passes it at every l from 5 on, and the first iteration alone at every l from 32 on. *)
Definition nonconvex_count_refuted : Prop :=
  (forall l, (5 <= l)%nat -> nonconvex_count_passed l (fun T => T)) /\
  (forall l, (32 <= l)%nat -> nonconvex_count_passed l (Nat.min 1)).

(** * The hypotheses can be met *)

Definition smooth_example : Prop :=
  forall a b q, a < b -> exists M h, smooth a b q M h /\
    ~ exists n c, forall x, a <= x <= b -> h O x = sum n (fun k => c k * x ^ k).

Definition holder_example : Prop :=
  forall d l, (1 <= d)%nat -> (1 <= l)%nat -> exists Lh g, holder d origin 1 l Lh g /\
    exists x y, in_cube d origin 1 x /\ in_cube d origin 1 y /\ g none x <> g none y.

(** Weights that are not all zero, on distinct points of the cube of [holder_example], for [moment_bound]. *)
Definition moment_example : Prop :=
  forall d l, (1 <= d)%nat -> (1 <= l)%nat -> exists centre n (w : nat -> R) (x : nat -> point),
    in_cube d origin 1 centre /\ (forall i, (i < n)%nat -> in_cube d origin 1 (x i)) /\
    (forall i j, (d <= j)%nat -> x i j = centre j) /\
    (forall s, (order d s < l)%nat -> sum n (fun i => w i * product d (fun j => x i j ^ s j)) = 0) /\
    (exists i, (i < n)%nat /\ w i <> 0) /\ (forall i k, (i < n)%nat -> (k < n)%nat -> x i O = x k O -> i = k).

(** Two rows disagree on every entry of the gradient, whatever the parameters. *)
Definition depends_on_data (n : nat) (G : point -> point -> point) (rows : nat -> point) : Prop :=
  exists i j, (i < n)%nat /\ (j < n)%nat /\ forall u k, G (rows i) u k <> G (rows j) u k.

(** For [convex_convergence] and [nonconvex_convergence] at once. *)
Definition convergence_example : Prop :=
  forall d l p T, (1 <= d)%nat -> (1 <= l)%nat -> exists m n L Lh delta rate mu f G rows theta least,
    run d l m n p T L Lh delta rate f G rows theta /\ 0 < mu <= L /\ convex_rows n p mu f G rows /\
    (forall u, least <= objective n f rows u) /\ depends_on_data n G rows.

(** For [convex_complexity_repaired], and so for [convex_accuracy], from a start that is not within epsilon. *)
Definition convex_example : Prop :=
  forall d l p epsilon, (1 <= d)%nat -> (2 <= l)%nat -> (1 <= p)%nat -> 0 < epsilon ->
  exists m n L Lh mu D f G rows theta best,
    convex_run d l m n p L Lh mu D epsilon f G rows theta best /\ depends_on_data n G rows /\
    epsilon < objective n f rows (theta O) - objective n f rows best.

Definition nonconvex_example : Prop :=
  forall d l p epsilon, (1 <= d)%nat -> (2 <= l)%nat -> (1 <= p)%nat -> 0 < epsilon ->
  exists m n L Lh D f G rows theta,
    nonconvex_run d l m n p L Lh D epsilon f G rows theta /\ depends_on_data n G rows /\
    (1 <= nonconvex_iterations L D epsilon)%nat /\ epsilon < norm p (gradient n G rows (theta O)).

Definition ball_example : Prop :=
  forall d l p T start, (1 <= d)%nat -> (1 <= l)%nat -> exists m n L Lh delta mu radius f G rows theta best,
    steps_from_ball d l m n p T L Lh delta mu radius f G rows theta best /\ depends_on_data n G rows /\
    theta O = start.

(** * Theorem 7 is false even if the method stops as soon as it is within epsilon *)

(** The paper's complexity is the least number of calls that is needed. Here Theorem 7's hypotheses hold, its run
    exists, and [bound] is its count. The start is not within epsilon, so one iteration at least is needed. *)
Definition needs_an_iteration (d l : nat) (mu bound : R) : Prop :=
  exists n p L Lh c gamma epsilon f G rows theta best,
    let D := objective n f rows (theta O) - objective n f rows best in
    printed_hypotheses d l n p L Lh c gamma f G rows (theta O) best /\
    (forall x, strongly_convex p mu (f x) (G x)) /\ epsilon < (L - mu) * INR p / (2 * L * mu) /\ epsilon < D /\
    convex_run d l l n p L Lh mu D epsilon f G rows theta best /\
    bound = printed_convex_count d l n p L Lh mu c gamma epsilon.

(** At mu = 1 and every l from 17 on, one iteration on any grid that has a patch passes the count.
    At mu = 1e6 and every l, the count is below one call. *)
Definition convex_complexity_refuted : Prop :=
  (forall l, (17 <= l)%nat -> exists bound, needs_an_iteration 2 l 1 bound /\
     forall m T, (l <= m)%nat -> (1 <= T)%nat -> bound < calls 2 m T) /\
  (forall l, (2 <= l)%nat -> exists bound, needs_an_iteration 2 l (10 ^ 6) bound /\ bound < 1).
