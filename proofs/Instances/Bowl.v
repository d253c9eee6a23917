(** A loss on which to run the method: a quadratic with curvatures 1 to [p], centred on [b] exp(x_1 + ... + x_d). *)

From Coq Require Import Reals Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements MethodStatements Sums Vectors Descent Examples.
Open Scope R_scope.

(** The iterates of Algorithm 1. *)
Fixpoint iterate (d l m n : nat) (rate : R) (G : point -> point -> point) (rows : nat -> point) (start : point)
    (t : nat) : point :=
  match t with
  | O => start
  | S t => let u := iterate d l m n rate G rows start t in fun k => u k - rate * estimate d l m n G rows u k
  end.

(** The first row is the far corner of the cube, and the others are the origin. *)
Definition corners (i : nat) : point := match i with O => fun _ => 1 | S _ => fun _ => 0 end.

Lemma corners_in_cube d i : in_cube d origin 1 (corners i).
Proof. destruct i; apply diagonal_in_cube; lra. Qed.

Definition height (p : nat) (w : point) : R := sum p (fun k => INR (S k) / 2 * w k ^ 2).

Lemma height_ge p w : squared p w / 2 <= height p w.
Proof.
  unfold Rdiv, squared, dot. rewrite <- sum_scale_right. apply sum_le. intros k _.
  rewrite S_INR. pose proof (pos_INR k). nra.
Qed.

Section Bowl.
  Variables (d p : nat) (b : R).

  Definition bowl (x u : point) : R := height p (fun k => u k - b * exp (sum d x)).

  Definition bowl_gradient (x u : point) : point := fun k => INR (S k) * (u k - b * exp (sum d x)).

  Definition bowl_bottom (n : nat) : point := fun _ => mean n (fun i => b * exp (sum d (corners i))).

  Lemma bowl_expansion x u v :
    bowl x u = bowl x v + dot p (bowl_gradient x v) (difference u v) + height p (difference u v).
  Proof. unfold bowl, bowl_gradient, height. by_coordinates. field. Qed.

  Lemma bowl_convex x : strongly_convex p 1 (bowl x) (bowl_gradient x).
  Proof. intros u v. rewrite (bowl_expansion x u v). pose proof (height_ge p (difference u v)). lra. Qed.

  Lemma bowl_lipschitz L x : INR p <= L -> lipschitz_gradient p L (bowl x) (bowl_gradient x).
  Proof.
    intros HL. split; intros u v.
    - set (slope := dot p (bowl_gradient x u) v).
      replace (fun t => _) with (fun t => bowl x u + (slope * t + height p v * t ^ 2)).
      + replace slope with (0 + (slope + 2 * height p v * 0)) at 1 by ring.
        apply (derivable_pt_lim_plus (fun _ => bowl x u) (fun t => slope * t + height p v * t ^ 2));
          [apply derivable_pt_lim_const | apply derivative_of_parabola].
      + extensionality t. rewrite (Rmult_comm slope), (Rmult_comm (height p v)).
        unfold slope, bowl, bowl_gradient, height. by_coordinates. field.
    - unfold squared, dot, difference, bowl_gradient. rewrite <- sum_scale. apply sum_le. intros k Hk.
      apply le_INR in Hk. pose proof (pos_INR (S k)).
      apply Rle_trans with (INR (S k) ^ 2 * ((u k - v k) * (u k - v k))); [right; ring |].
      apply Rmult_le_compat_r; [apply Rle_0_sqr | nra].
  Qed.

  Lemma bowl_smooth l Lh u :
    (1 <= l)%nat -> INR p * Rabs b * exp (INR d) <= Lh -> smooth_in_data d l p Lh bowl_gradient u.
  Proof.
    intros Hl HLh k Hk. destruct (exp_sum_holder d l (INR (S k) * u k) (- (INR (S k) * b)) Lh Hl) as (g & Hg & Hvalue).
    - eapply Rle_trans; [| exact HLh]. rewrite Rabs_Ropp, Rabs_mult, Rabs_pos_eq by apply pos_INR.
      apply Rmult_le_compat_r; [left; apply exp_pos |]. apply Rmult_le_compat_r; [apply Rabs_pos | now apply le_INR].
    - exists g. split; [easy |]. intros x. rewrite Hvalue. unfold bowl_gradient. ring.
  Qed.

  Lemma bowl_mean_gradient n u k : (1 <= n)%nat ->
    gradient n bowl_gradient corners u k = INR (S k) * (u k - bowl_bottom n k).
  Proof.
    intros Hn. unfold gradient, bowl_gradient, bowl_bottom, mean. rewrite sum_scale, sum_minus, sum_const.
    field. apply not_0_INR. lia.
  Qed.

  Lemma bowl_gap n u : (1 <= n)%nat ->
    objective n bowl corners u - objective n bowl corners (bowl_bottom n) = height p (difference u (bowl_bottom n)).
  Proof.
    intros Hn. unfold objective at 1. unfold mean.
    rewrite (sum_ext _ _ _ (fun i _ => bowl_expansion (corners i) u (bowl_bottom n))).
    change (sum n ?f / INR n) with (mean n f). rewrite !mean_plus, mean_const, mean_dot by easy.
    fold (gradient n bowl_gradient corners (bowl_bottom n)). unfold dot.
    rewrite sum_zero by (intros; rewrite bowl_mean_gradient by easy; ring). unfold objective. ring.
  Qed.

  Lemma bowl_minimised n : (1 <= n)%nat -> minimises (objective n bowl corners) (bowl_bottom n).
  Proof.
    intros Hn u. pose proof (bowl_gap n u Hn). set (w := difference _ _) in *.
    pose proof (height_ge p w). pose proof (squared_nonneg p w). lra.
  Qed.

  Lemma bowl_run l m n T L Lh delta rate start :
    (1 <= n)%nat -> 0 < L -> INR p <= L -> 0 < rate <= / L ->
    INR p * Rabs b * exp (INR d) <= Lh -> fine_enough d l m Lh delta ->
    run d l m n p T L Lh delta rate bowl bowl_gradient corners (iterate d l m n rate bowl_gradient corners start).
  Proof.
    intros Hn HL Hp Hrate HLh [Hm Hfine]. repeat (split; [assumption |]). split; [| split; [| reflexivity]].
    - intros i _. split; [apply corners_in_cube | now apply bowl_lipschitz].
    - intros t k _. now apply bowl_smooth.
  Qed.

  Lemma bowl_depends_on_data : (1 <= d)%nat -> b <> 0 -> depends_on_data 2 bowl_gradient corners.
  Proof.
    intros Hd Hb. exists 0%nat, 1%nat. repeat split; try lia. intros u k H.
    apply Rmult_eq_reg_l in H; [| now apply not_0_INR]. pose proof (exp_sum_varies d Hd). simpl in H.
    apply Hb. nra.
  Qed.
End Bowl.
