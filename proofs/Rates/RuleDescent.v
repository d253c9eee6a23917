(** Descent on a rule from moments: it converges as Algorithm 1 does, and so needs as many iterations. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements MethodStatements RateStatements.
From PPIGD Require Import Sums Roots Vectors Descent Convergence Counts Counting FewRows.
Open Scope R_scope.

(** The coordinates from [p] on may do anything: they count as part of the direction, which nothing reads there. *)
Lemma inexact_step_decrease p L F G rate g u next :
  0 < L -> 0 < rate <= / L -> lipschitz_gradient p L F G -> (forall k, (k < p)%nat -> next k = u k - rate * g k) ->
  F next <= F u - rate / 2 * (squared p (G u) - squared p (difference g (G u))).
Proof.
  intros HL Hrate Hbelow%descent_lemma Hstep; [| lra]. set (direction := fun k => (u k - next k) / rate).
  replace (squared p (difference g (G u))) with (squared p (difference direction (G u))).
  - eapply Rle_trans; [apply (step_decrease p L F G Hbelow rate direction u); intros; unfold direction; field; lra |].
    assert (L * rate <= 1) by (rewrite <- (Rinv_r L); nra). pose proof (squared_nonneg p direction).
    apply Rplus_le_compat_l, Ropp_le_contravar, Rmult_le_compat_l; nra.
  - by_coordinates. unfold direction. rewrite Hstep by easy. field. lra.
Qed.

Definition serves (d l n K : nat) (Lh delta : R) (pick : nat -> nat) (w : nat -> R) (rows : nat -> point) : Prop :=
  forall g, holder d origin 1 l Lh g ->
    Rabs (sum K (fun k => w k * g none (rows (pick k))) - mean n (fun i => g none (rows i))) <= delta.

Section Run.
  Context {d l n p K T : nat} {L Lh delta rate : R} {pick : nat -> nat} {w : nat -> R}.
  Context {F : point -> R} {G : point -> point -> point} {rows theta : nat -> point}.
  Hypothesis Hserves : serves d l n K Lh delta pick w rows.
  Hypothesis Hrun : rule_run d l n p K T L Lh rate pick w F G rows theta.
  Hypotheses (HL : 0 < L) (Hrate : 0 < rate <= / L).

  Let g t := rule_estimate K pick w G rows (theta t).
  Let exact t := gradient n G rows (theta t).

  Lemma rule_error t : (t < T)%nat -> squared p (difference (g t) (exact t)) <= INR p * delta ^ 2.
  Proof.
    intros Ht. apply squared_le_entries. intros k Hk. destruct Hrun as (_ & Hsmooth & _).
    destruct (Hsmooth t Ht k Hk) as (h & Hh%Hserves & Hsame). eapply Rle_trans; [right | exact Hh].
    unfold difference, g, exact, rule_estimate, gradient, mean.
    do 2 f_equal; [| f_equal]; apply sum_ext; intros; now rewrite Hsame.
  Qed.

  Lemma rule_decrease t : (t < T)%nat ->
    F (theta (S t)) <= F (theta t) - rate / 2 * (squared p (exact t) - INR p * delta ^ 2).
  Proof.
    intros Ht. pose proof (rule_error t Ht). destruct Hrun as (Hlipschitz & _ & Hstep).
    pose proof (inexact_step_decrease p L F _ rate (g t) _ _ HL Hrate Hlipschitz (fun k => Hstep t k Ht)) as Hdown.
    fold (exact t) in Hdown. nra.
  Qed.

  Lemma rule_converges mu best : 0 < mu <= L -> strongly_convex p mu F (gradient n G rows) ->
    F (theta T) - F best <= (1 - rate * mu) ^ T * (F (theta O) - F best) + INR p * delta ^ 2 / (2 * mu).
  Proof.
    intros Hmu Hconvex. apply (damped_recurrence (fun t => F (theta t) - F best)).
    - assert (L * rate <= 1) by (rewrite <- (Rinv_r L); nra). nra.
    - apply Rle_mult_inv_pos; [pose proof (pos_INR p); nra | lra].
    - intros t Ht%rule_decrease. pose proof (gap_le_gradient p mu _ _ Hconvex (theta t) best ltac:(lra)).
      replace ((1 - (1 - rate * mu)) * _) with (rate / 2 * (INR p * delta ^ 2)) by (field; lra).
      unfold exact in Ht. nra.
  Qed.

  (** Some gradient is within epsilon / 2, and each estimate within epsilon / 4 of its gradient. *)
  Lemma flattest_on_rule epsilon t : 0 < epsilon -> INR p * delta ^ 2 <= (epsilon / 4) ^ 2 ->
    F (theta O) - F (theta T) <= INR T * (rate * epsilon ^ 2 / 16) ->
    (t < T)%nat -> (forall s, (s < T)%nat -> norm p (g t) <= norm p (g s)) -> norm p (exact t) <= epsilon.
  Proof.
    intros Hepsilon Hdelta Hfall Ht Hleast.
    destruct (some_step_gains_little (fun t => F (theta t)) T ltac:(lia)) as (s & Hs & Hgain).
    assert (Hshort : norm p (exact s) <= epsilon / 2).
    { pose proof (rule_decrease s Hs). pose proof (lt_0_INR T ltac:(lia)).
      assert (F (theta s) - F (theta (S s)) <= rate * epsilon ^ 2 / 16) by (apply Rmult_le_reg_l with (INR T); lra).
      assert (squared p (exact s) - INR p * delta ^ 2 <= epsilon ^ 2 / 8) by (apply Rmult_le_reg_l with rate; lra).
      apply norm_le; nra. }
    assert (Hclose : forall t, (t < T)%nat -> norm p (difference (g t) (exact t)) <= epsilon / 4).
    { intros r Hr%rule_error. apply norm_le; lra. }
    assert (Htriangle : forall u v, norm p u <= norm p v + 1 * norm p (difference u v)).
    { intros. apply norm_triangle; [intros; unfold difference; ring | lra]. }
    pose proof (Htriangle (g s) (exact s)). pose proof (Htriangle (exact t) (g t)) as Hlast.
    rewrite norm_difference in Hlast. pose proof (Hclose s Hs). pose proof (Hclose t Ht). specialize (Hleast s Hs). lra.
  Qed.
End Run.

Lemma full_step_converges {d l n p K T L Lh delta pick w F G rows theta} mu best :
  serves d l n K Lh delta pick w rows -> rule_run d l n p K T L Lh (/ L) pick w F G rows theta ->
  0 < mu <= L -> strongly_convex p mu F (gradient n G rows) ->
  F (theta T) - F best <= contraction L mu ^ T * (F (theta O) - F best) + INR p * delta ^ 2 / (2 * mu).
Proof.
  intros Hserves Hrun Hmu. replace (contraction L mu) with (1 - / L * mu) by (unfold contraction; lra).
  pose proof (Rinv_0_lt_compat L). apply (rule_converges Hserves Hrun); lra.
Qed.

Theorem moment_convergence_holds : moment_convergence.
Proof.
  intros d l n Lh delta rows Hd Hl Hn HLh Hdelta Hrows.
  destruct (few_rows_suffice_holds d l n Lh delta rows) as (K & pick & w & Hrule & HK & Hserves); try easy.
  exists K, pick, w. repeat (split; [assumption |]).
  intros p T L mu F G theta best Hmu Hlipschitz Hconvex Hsmooth Hstep.
  now apply (full_step_converges mu best Hserves (conj Hlipschitz (conj Hsmooth Hstep))).
Qed.

(** * The calls, from any bounds on the iterations and on the points *)

Section Calls.
  Variables (d l n p : nat) (L Lh D epsilon iterations points : R) (rows : nat -> point).
  Hypotheses (Hd : (1 <= d <= l)%nat) (Hn : (1 <= n)%nat) (Hrows : rows_in_cube d n rows).
  Hypotheses (HLh : 0 <= Lh) (Hepsilon : 0 < epsilon).

  Lemma convex_rule_calls mu : 0 < mu < L -> 1 < reduction p mu D epsilon ->
    1 + L / mu * ln (reduction p mu D epsilon) <= iterations ->
    moment_points d l Lh (convex_tolerance p L mu D epsilon) <= points ->
    convex_rule_within d l n p L Lh mu D epsilon rows (iterations * points).
  Proof.
    intros Hmu Hratio Hiterations Hpoints. pose proof (convex_iterations_bound p L mu D epsilon Hmu Hratio).
    destruct (few_rows_suffice_holds d l n Lh (convex_tolerance p L mu D epsilon) rows)
      as (K & pick & w & Hrule & HK & Hserves); auto using convex_tolerance_pos; try lia.
    exists K, pick, w, (convex_iterations p L mu D epsilon). split; [easy |].
    split; [apply Rmult_le_compat; auto using pos_INR; lra |]. intros F G theta best Hrun Hconvex HD.
    eapply Rle_trans; [apply (full_step_converges mu best Hserves Hrun); [lra | easy] |].
    rewrite convex_tolerance_squared by easy.
    pose proof (proj1 (convex_iterations_least_holds p L mu D epsilon _ Hmu Hepsilon Hratio) (le_n _)) as Henough.
    pose proof (pow_lt _ (convex_iterations p L mu D epsilon) (contraction_pos L mu Hmu)). nra.
  Qed.

  (** Half of Theorem 9's tolerance, so that the flattest estimate can be trusted. *)
  Lemma nonconvex_rule_calls : (1 <= p)%nat -> 0 < L -> 0 < D -> 1 + 64 * L * D / epsilon ^ 2 <= iterations ->
    moment_points d l Lh (nonconvex_tolerance p epsilon / 2) <= points ->
    nonconvex_rule_within d l n p L Lh D epsilon rows (iterations * points).
  Proof.
    intros Hp HL HD Hiterations Hpoints. pose proof (nonconvex_tolerance_pos p epsilon Hp Hepsilon).
    destruct (few_rows_suffice_holds d l n Lh (nonconvex_tolerance p epsilon / 2) rows)
      as (K & pick & w & Hrule & HK & Hserves); try (easy || lia || lra).
    set (needed := 64 * L * D / epsilon ^ 2) in *. assert (Hneeded : 0 < needed) by (apply Rdiv_lt_0_compat; nra).
    pose proof (ceiling_above needed). pose proof (ceiling_near needed ltac:(lra)).
    exists K, pick, w, (ceiling needed). split; [easy |]. split; [apply (INR_lt 0); simpl; lra |].
    split; [apply Rmult_le_compat; auto using pos_INR; lra |]. intros F G theta Hrun slope Hfall t.
    assert (Hrate : 0 < / (4 * L) <= / L) by (split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra).
    apply (flattest_on_rule Hserves Hrun HL Hrate); [easy | |].
    - pose proof (sqrt_lt_R0 _ (lt_0_INR p Hp)). rewrite <- (pow2_sqrt (INR p)) at 1 by apply pos_INR.
      right. unfold nonconvex_tolerance. field. lra.
    - apply Rle_trans with (1 := Hfall _).
      replace D with (needed * (/ (4 * L) * epsilon ^ 2 / 16)) by (unfold needed; field; lra).
      apply Rmult_le_compat_r; [nra | easy].
  Qed.
End Calls.

Lemma moment_points_by_root d l Lh delta z : (1 <= d <= l)%nat -> (l <= 2 * d)%nat -> 0 <= Lh -> 0 < delta ->
  root l (2 * Lh / delta) <= z -> moment_points d l Lh delta <= 16 ^ d * Rmax 1 z ^ d.
Proof.
  intros Hd Hl HLh Hdelta Hz. eapply Rle_trans; [now apply single_exponential_holds |].
  apply Rmult_le_compat_l; [apply pow_le; lra | apply pow_incr].
  split; [apply Rle_trans with 1; [lra | apply Rmax_l] | now apply Rle_max_compat_l].
Qed.

Theorem moment_complexity_holds : moment_complexity.
Proof.
  intros d l n p L Lh mu D epsilon rows Hd Hl Hn Hrows ratio HLh Hmu Hepsilon Hratio.
  apply convex_rule_calls; auto using Rle_refl. apply moment_points_by_root; auto using convex_tolerance_pos.
  apply root_of_quotient; [lia | now apply convex_tolerance_pos | now apply convex_tolerance_large].
Qed.

Theorem nonconvex_moment_complexity_holds : nonconvex_moment_complexity.
Proof.
  intros d l n p L Lh D epsilon rows Hd Hl Hn Hrows Hp HLh HL HD Hepsilon.
  pose proof (nonconvex_tolerance_pos p epsilon Hp Hepsilon). pose proof (sqrt_lt_R0 _ (lt_0_INR p Hp)).
  apply nonconvex_rule_calls; auto using Rle_refl. apply moment_points_by_root; auto; [lra |].
  right. f_equal. unfold nonconvex_tolerance. field. lra.
Qed.
