(** Theorem 7 fails even at the first iterate. The loss is that of Counterexamples.v, in units of 1 / mu. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements MethodStatements Sums Roots Vectors Counts Examples Bowl Counterexamples.
Open Scope R_scope.

Lemma scaled_lipschitz p L a f G : lipschitz_gradient p L f G ->
  lipschitz_gradient p (L * a) (fun u => a * f u) (fun u k => a * G u k).
Proof.
  intros [Hderivative Hlipschitz]. split; intros u v.
  - replace (dot _ _ _) with (a * dot p (G u) v) by (by_coordinates; ring). apply derivable_pt_lim_scal, Hderivative.
  - replace (squared p _) with (a ^ 2 * squared p (difference (G u) (G v))) by (by_coordinates; ring).
    specialize (Hlipschitz u v). pose proof (pow2_ge_0 a). nra.
Qed.

Lemma scaled_convex p a f G : 0 <= a -> strongly_convex p 1 f G ->
  strongly_convex p a (fun u => a * f u) (fun u k => a * G u k).
Proof.
  intros Ha Hconvex u v. specialize (Hconvex u v).
  replace (dot _ _ _) with (a * dot p (G v) (difference u v)) by (by_coordinates; ring). nra.
Qed.

Section Instance.
  Variables (l : nat) (mu : R).
  Hypotheses (Hl : (2 <= l)%nat) (Hmu : 0 < mu).

  Let f x u := mu * bowl 2 2 0 x u.
  Let G x u k := mu * bowl_gradient 2 0 x u k.
  Let start : point := fun _ => / mu.
  Let epsilon := 2 / 5 * / mu.

  Lemma steep_objective n u : (1 <= n)%nat -> objective n f corners u = mu * (u O ^ 2 / 2 + u 1%nat ^ 2).
  Proof.
    intros Hn. rewrite <- (mean_const n (mu * _)) by easy. unfold objective, mean. f_equal.
    apply sum_ext. intros. unfold f, bowl, height. simpl. field.
  Qed.

  Lemma steep_lipschitz x : lipschitz_gradient 2 (2 * mu) (f x) (G x).
  Proof. apply scaled_lipschitz, bowl_lipschitz. simpl. lra. Qed.

  Lemma steep_convex x : strongly_convex 2 mu (f x) (G x).
  Proof. apply scaled_convex, bowl_convex. lra. Qed.

  Lemma steep_smooth u : smooth_in_data 2 l 2 0 G u.
  Proof.
    intros k _. destruct (exp_sum_holder 2 l (mu * INR (S k) * u k) 0 0)
      as (g & Hg & Hvalue); [lia | rewrite Rabs_R0; lra |].
    exists g. split; [easy |]. intros x. rewrite Hvalue. unfold G, bowl_gradient. ring.
  Qed.

  Lemma steep_run n T delta : (1 <= n)%nat -> 0 < delta ->
    run 2 l l n 2 T (2 * mu) 0 delta (/ (2 * mu)) f G corners (iterate 2 l l n (/ (2 * mu)) G corners start).
  Proof.
    intros Hn Hdelta. pose proof (Rinv_0_lt_compat (2 * mu)). pose proof (pow_le _ l (pos_INR l)).
    repeat (split; [lia || lra || nra |]). split; [| split; [intros t k _; apply steep_smooth | reflexivity]].
    intros i _. split; [apply corners_in_cube | apply steep_lipschitz].
  Qed.

  (** C1 is 6 / (mu ln 2), the factor in n is 16, and the logarithms add up to ln 7.5, which is below 3 ln 2. *)
  Lemma steep_count n gamma z : growth n gamma = 16 -> 0 <= z -> 5 * mu <= z ^ l ->
    printed_convex_count 2 l n 2 (2 * mu) 0 mu (/ mu) gamma epsilon <= 288 * z / mu.
  Proof.
    intros Hgrowth Hz Hpower. unfold printed_convex_count. pose proof ln_lt_2. pose proof (lt_0_INR l ltac:(lia)).
    replace (INR 2 / epsilon) with (5 * mu) by (unfold epsilon; simpl; field; lra).
    replace (1 + (/ mu) ^ 2 * (2 * mu) * mu) with 3 by (field; lra).
    replace (2 * mu / (2 * mu - mu)) with 2 by (field; lra).
    replace (INR 2 / (2 * INR l)) with (/ INR l) by (simpl; field; lra).
    rewrite Hgrowth, <- ln_mult by (try apply Rdiv_lt_0_compat; lra).
    replace (5 * mu * _) with (15 / 2) by (field; lra).
    assert (Hroot : Rpower (5 * mu) (/ INR l) <= z).
    { pose proof (root_le l (5 * mu) z) as Hroot. unfold root in Hroot.
      destruct (Rlt_dec 0 (5 * mu)); [apply Hroot; lia || lra | lra]. }
    assert (0 <= ln (15 / 2) <= 3 * ln 2).
    { replace (3 * ln 2) with (ln (2 ^ 3)) by (rewrite ln_pow by lra; simpl; ring).
      rewrite <- ln_1. split; apply ln_le_iff; lra. }
    apply Rmult_le_reg_r with (mu * ln 2); [nra |].
    apply Rle_trans with (96 * (Rpower (5 * mu) (/ INR l) * ln (15 / 2))); [right; field; lra |].
    replace (288 * z / mu * _) with (288 * z * ln 2) by (field; lra). nra.
  Qed.

  Lemma steep_instance z : 0 <= z -> 5 * mu <= z ^ l ->
    exists bound, needs_an_iteration 2 l mu bound /\ bound <= 288 * z / mu.
  Proof.
    intros Hz Hpower. destruct least_growth as (n & gamma & Hn & Hgamma & Hd & Hgrowth).
    eexists. split; [| now apply (steep_count n gamma)]. pose proof (Rinv_0_lt_compat mu Hmu).
    exists n, 2%nat, (2 * mu), 0, (/ mu), gamma, epsilon, f, G, corners.
    exists (iterate 2 l l n (/ (2 * mu)) G corners start), origin.
    assert (Hgap : objective n f corners start - objective n f corners origin = 3 / 2 * / mu).
    { rewrite !steep_objective by easy. unfold start, origin. field. lra. }
    cbv zeta. cbn [iterate]. rewrite Hgap. split; [| split; [exact steep_convex |]].
    - split; [exact steep_lipschitz |]. split; [exact steep_smooth |]. split; [lia |]. repeat (split; [assumption |]).
      split; [intros u; rewrite !steep_objective by easy; apply Rmult_le_compat_l; unfold origin; nra |].
      split; [easy |]. unfold squared, dot, difference, start, origin. simpl. lra.
    - replace ((2 * mu - mu) * _ / _) with (/ 2 * / mu) by (simpl; field; lra).
      repeat (split; [unfold epsilon; lra |]). split; [| reflexivity]. repeat (split; [unfold epsilon; lra |]).
      split; [replace (reduction _ _ _ _) with (25 / 4) by (unfold reduction, epsilon; simpl; field; lra); lra |].
      split; [intros i _; apply steep_convex |]. split; [now right |]. split; [easy |]. split; [apply Nat.le_max_l |].
      apply steep_run, convex_tolerance_pos; [easy | lra].
  Qed.
End Instance.

Theorem convex_complexity_refuted_holds : convex_complexity_refuted.
Proof.
  split; intros l Hl.
  - destruct (steep_instance l 1 ltac:(lia) Rlt_0_1 (112 / 100)) as (bound & Hneeds & Hbound); [lra | |].
    { apply Rle_trans with ((112 / 100) ^ 17); [lra | apply Rle_pow; [lra | easy]]. }
    exists bound. split; [easy |]. intros m T Hm HT%le_INR. pose proof (le_INR 17 m ltac:(lia)) as Hcells.
    replace (INR 17) with 17 in Hcells by (simpl; ring). change (INR 1) with 1 in HT.
    assert (324 <= (INR m + 1) ^ 2) by nra. unfold calls. nra.
  - destruct (steep_instance l (10 ^ 6) Hl ltac:(lra) 2237) as (bound & Hneeds & Hbound); [lra | |].
    { apply Rle_trans with (2237 ^ 2); [lra | apply Rle_pow; [lra | easy]]. }
    exists bound. split; [easy | lra].
Qed.
