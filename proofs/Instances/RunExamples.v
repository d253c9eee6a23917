(** The hypotheses of the theorems about the method can be met, by a loss that depends on the data. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements MethodStatements Sums Vectors Roots Cells Counts Bowl.
Open Scope R_scope.

Lemma some_tolerance d l Lh : (1 <= l)%nat -> exists delta, fine_enough d l l Lh delta.
Proof.
  intros Hl. exists (Lh * (2 ^ l / INR l + 1) ^ d / INR l ^ l). split; [lia |].
  right. field. apply pow_nonzero, not_0_INR. lia.
Qed.

Section Runs.
  Variables d p : nat.

  Let f := bowl d p 1.
  Let G := bowl_gradient d 1.
  Let best := bowl_bottom d 1 2.
  Let L := INR p + 1.
  Let Lh := INR p * Rabs 1 * exp (INR d).
  Let gap u := objective 2 f corners u - objective 2 f corners best.

  Lemma example_run l m T delta rate start : 0 < rate <= / L -> fine_enough d l m Lh delta ->
    run d l m 2 p T L Lh delta rate f G corners (iterate d l m 2 rate G corners start).
  Proof. intros. pose proof (pos_INR p). apply bowl_run; auto; unfold L, Lh; lra. Qed.

  (** A start whose gap and gradient both pass epsilon. *)
  Lemma far_start epsilon : (1 <= p)%nat -> 0 < epsilon ->
    exists start, epsilon < gap start /\ epsilon < norm p (gradient 2 G corners start).
  Proof.
    intros Hp Hepsilon. set (start := fun k => best k + (epsilon + 1)). exists start.
    assert (Hfirst : forall w : point, w O = epsilon + 1 -> (epsilon + 1) * (epsilon + 1) <= squared p w).
    { intros w <-. apply (term_le_sum p (fun k => w k * w k)); [easy | intros; nra]. }
    split.
    - unfold gap, f, best. rewrite bowl_gap by lia. fold best. pose proof (height_ge p (difference start best)).
      specialize (Hfirst (difference start best) ltac:(unfold difference, start; ring)). nra.
    - pose proof (norm_nonneg p (gradient 2 G corners start)). specialize (Hfirst (gradient 2 G corners start)).
      rewrite <- norm_squared in Hfirst. unfold G in Hfirst at 1. rewrite bowl_mean_gradient in Hfirst by lia.
      specialize (Hfirst ltac:(unfold start, best; simpl; ring)). nra.
  Qed.
End Runs.

Lemma example_rates p : 1 <= INR p + 1 /\ 0 < / (4 * (INR p + 1)) <= / (INR p + 1).
Proof. pose proof (pos_INR p). repeat split; [| apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra. Qed.

Theorem convergence_example_holds : convergence_example.
Proof.
  intros d l p T Hd Hl. destruct (some_tolerance d l (INR p * Rabs 1 * exp (INR d)) Hl) as [delta Hfine].
  pose proof (example_rates p). eexists l, 2%nat, _, _, delta, (/ (INR p + 1)), 1, _, _, _, _, _.
  split; [apply example_run with (start := origin); [lra | exact Hfine] |].
  split; [lra |]. split; [intros i _; apply bowl_convex |].
  split; [apply bowl_minimised; lia | apply bowl_depends_on_data; [easy | lra]].
Qed.

Theorem convex_example_holds : convex_example.
Proof.
  intros d l p epsilon Hd Hl Hp Hepsilon. destruct (far_start d p epsilon Hp Hepsilon) as (start & Hgap & _).
  set (D := _ - _) in Hgap. set (L := INR p + 1). set (Lh := INR p * Rabs 1 * exp (INR d)).
  set (m := most_cells d l Lh (convex_tolerance p L 1 D epsilon)).
  pose proof (example_rates p). apply lt_0_INR in Hp. assert (Hmu : 0 < 1 < L) by (unfold L; lra).
  exists m, 2%nat, L, Lh, 1, D, (bowl d p 1), (bowl_gradient d 1), corners.
  exists (iterate d l m 2 (/ L) (bowl_gradient d 1) corners start), (bowl_bottom d 1 2).
  split; [| split; [apply bowl_depends_on_data; [easy | lra] | exact Hgap]].
  repeat (split; [assumption |]). split.
  { apply Rmult_lt_reg_r with epsilon; [easy |]. unfold reduction. field_simplify; lra. }
  split; [intros i _; apply bowl_convex |]. split; [apply Rle_refl |]. repeat (split; [easy |]).
  apply example_run; [unfold L; lra |]. now apply most_cells_suffice_holds, convex_tolerance_pos.
Qed.

Theorem nonconvex_example_holds : nonconvex_example.
Proof.
  intros d l p epsilon Hd Hl Hp Hepsilon. destruct (far_start d p epsilon Hp Hepsilon) as (start & Hgap & Hsteep).
  set (D := _ - _) in Hgap. set (L := INR p + 1). set (Lh := INR p * Rabs 1 * exp (INR d)).
  set (m := most_cells d l Lh (nonconvex_tolerance p epsilon)). destruct (example_rates p) as [HL Hrate].
  exists m, 2%nat, L, Lh, D, (bowl d p 1), (bowl_gradient d 1), corners.
  exists (iterate d l m 2 (/ (4 * L)) (bowl_gradient d 1) corners start).
  split; [| split; [apply bowl_depends_on_data; [easy | lra] | split; [| exact Hsteep]]].
  - repeat (split; [assumption |]).
    split; [intros u; apply Rplus_le_compat_l, Ropp_le_contravar, bowl_minimised; lia |].
    repeat (split; [easy |]). now apply example_run, most_cells_suffice_holds, nonconvex_tolerance_pos.
  - apply (INR_lt 0). eapply Rlt_le_trans; [| apply ceiling_above]. apply Rdiv_lt_0_compat; unfold L; nra.
Qed.

Theorem ball_example_holds : ball_example.
Proof.
  intros d l p T start Hd Hl. set (L := INR p + 1). set (Lh := INR p * Rabs 1 * exp (INR d)).
  destruct (some_tolerance d l Lh Hl) as [delta Hfine]. pose proof (example_rates p).
  eexists l, 2%nat, L, Lh, delta, 1, _, (bowl d p 1), (bowl_gradient d 1), corners.
  exists (iterate d l l 2 (/ L) (bowl_gradient d 1) corners start), (bowl_bottom d 1 2).
  split; [| split; [apply bowl_depends_on_data; [easy | lra] | reflexivity]].
  split; [lia |]. split; [unfold L; lra |]. split; [exact Hfine |].
  split; [intros i _; split; [apply corners_in_cube | apply bowl_lipschitz; unfold L; lra] |].
  split; [intros i _; apply bowl_convex |]. split; [apply bowl_minimised; lia |]. split; [apply Rle_refl |].
  split; [intros u _; now apply bowl_smooth, Rle_refl | reflexivity].
Qed.
